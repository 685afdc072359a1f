#include "calibration/frame-check.h"

#include "base/parallel.h"
#include "base/rounding.h"
#include "calibration/formulas.h"
#include "tree/lattice.h"

#include <iomanip>

namespace mrfdpf
{
namespace
{

using Eigen::Index;

constexpr double OUTSIDE_MARGIN = 1;

/// Finds how much of what distance leaves unexplained the walls explain, in any frame.
class FrameJudge
{
  public:
    FrameJudge(const Scene& scene, const Survey& survey, double frequency)
        : m_formulas(scene, frequency),
          m_building(scene.GetBounds().value_or(scene.GetWallBounds()).Grown(OUTSIDE_MARGIN))
    {
        constexpr Index MOST_ROWS = 600;
        Rows rows;
        const double golden = (std::sqrt(5.0) - 1) / 2; // Falls in step with no order of the rows
        for (Index row = 0; row < survey.Count(); ++row)
        {
            if (std::fmod(golden * static_cast<double>(row), 1) *
                    static_cast<double>(survey.Count()) <
                MOST_ROWS)
            {
                rows.push_back(row);
            }
        }
        m_survey = survey.Keep(rows);
        m_known.resize(m_survey.Count(), 2);
        m_known << Formulas::ListLogDistances(m_survey),
            m_formulas.CountCrossed(m_survey).rightCols(1);
        m_unexplained = FindUnexplained(m_known, FitWithOffsets(m_survey, m_known));
    }

    /// @return from 0 to 1
    double Explain(const SurveyFrame& frame) const
    {
        const Eigen::MatrixXd crossed = m_formulas.CountCrossed(Move(frame));
        Eigen::MatrixXd features(m_known.rows(), m_known.cols() + 1);
        features << m_known, crossed.leftCols(crossed.cols() - 1).rowwise().sum().array().log1p();
        const Eigen::VectorXd fit = FitWithOffsets(m_survey, features);
        const bool wallsLose = fit[m_known.cols()] < 0;
        return wallsLose ? 1 - FindUnexplained(features, fit) / m_unexplained : 0;
    }

    /// @return the share of the links with an end outside the building
    double FindOutside(const SurveyFrame& frame) const
    {
        const std::vector<Survey::Reading> readings = Move(frame).readings;
        return static_cast<double>(
                   std::count_if(readings.begin(),
                                 readings.end(),
                                 [&](const auto& reading) {
                                     return !m_building.Contains(reading.tx.InPlan()) ||
                                            !m_building.Contains(reading.rx.InPlan());
                                 })) /
               static_cast<double>(readings.size());
    }

    /// @return the box around the survey's ends
    Rectangle FindExtent(const SurveyFrame& frame) const
    {
        const Survey moved = Move(frame);
        Rectangle extent{moved.readings[0].tx.InPlan(), moved.readings[0].tx.InPlan()};
        for (const Survey::Reading& reading : moved.readings)
        {
            extent = extent.Including(reading.tx.InPlan()).Including(reading.rx.InPlan());
        }
        return extent;
    }

    const Rectangle& GetBuilding() const
    {
        return m_building;
    }

    Index CountRows() const
    {
        return m_survey.Count();
    }

  private:
    Survey Move(const SurveyFrame& frame) const
    {
        Survey moved = m_survey;
        for (Survey::Reading& reading : moved.readings)
        {
            reading.tx = frame.Apply(reading.tx);
            reading.rx = frame.Apply(reading.rx);
        }
        return moved;
    }

    double FindUnexplained(const Eigen::MatrixXd& features, const Eigen::VectorXd& fit) const
    {
        return m_survey.CentreEach(m_survey.GetMeasured() - features * fit).squaredNorm() + 1e-6;
    }

    Formulas m_formulas;
    Rectangle m_building;
    Survey m_survey;
    Eigen::MatrixXd m_known; ///< Distance and slabs, which are the same in each frame
    double m_unexplained;
};

/// @return each flip and quarter turn, at each shift that leaves the survey within the building
std::vector<SurveyFrame>
ListFrames(const FrameJudge& judge)
{
    constexpr double SMALLEST_STEP = 0.5;
    constexpr double MOST_SHIFTS = 400;
    std::vector<SurveyFrame> frames;
    for (int turn = 0; turn < 8; ++turn)
    {
        SurveyFrame frame{turn >= 4, {turn % 2 == 0 ? 1.0 : -1.0, turn / 2 % 2 == 0 ? 1.0 : -1.0}};
        const Rectangle extent = judge.FindExtent(frame);
        const Rectangle shifts{judge.GetBuilding().low - extent.low,
                               judge.GetBuilding().high - extent.high};
        const Point size = shifts.GetSize();
        if (size.x < 0 || size.y < 0)
        {
            continue;
        }
        const double step = std::max({SMALLEST_STEP,
                                      std::sqrt(size.x * size.y / MOST_SHIFTS),
                                      (size.x + size.y) / MOST_SHIFTS});
        Box{{0, 0, 0},
            {static_cast<int>(size.x / step) + 1, static_cast<int>(size.y / step) + 1, 1}}
            .ForEachCell([&](const Index3& at) {
                frame.shift = shifts.low + Point{1.0 * at[0], 1.0 * at[1]} * step;
                frames.push_back(frame);
            });
    }
    return frames;
}

/// @return the frame that explains most, and how much
std::pair<SurveyFrame, double>
FindBest(const FrameJudge& judge, const std::vector<SurveyFrame>& frames)
{
    std::vector<double> shares(frames.size());
    ParallelFor(frames.size(), [&](size_t i) { shares[i] = judge.Explain(frames[i]); });
    const auto best = std::max_element(shares.begin(), shares.end());
    return best == shares.end() ? std::pair{SurveyFrame{}, 0.0}
                                : std::pair{frames[best - shares.begin()], *best};
}

} // namespace

Position
SurveyFrame::Apply(const Position& position) const
{
    return {signs.x * position[swapsAxes ? 1 : 0] + shift.x,
            signs.y * position[swapsAxes ? 0 : 1] + shift.y,
            position.z};
}

std::string
SurveyFrame::Describe() const
{
    const auto describe = [](char axis, double sign, double added) {
        return Concat(std::setprecision(9),
                      sign < 0 ? "-" : "",
                      axis,
                      Round(added, 10) < 0 ? " - " : " + ",
                      Round(std::abs(added), 10));
    };
    return Concat('(',
                  describe(swapsAxes ? 'y' : 'x', signs.x, shift.x),
                  ", ",
                  describe(swapsAxes ? 'x' : 'y', signs.y, shift.y),
                  ')');
}

std::optional<std::string>
FindFrameFault(const Scene& scene, const Survey& survey, double frequency)
{
    if (scene.GetWalls().empty())
    {
        return std::nullopt;
    }
    const FrameJudge judge(scene, survey, frequency);
    auto [best, most] = FindBest(judge, ListFrames(judge));
    for (const double step : {0.5, 0.25, 0.1})
    {
        std::vector<SurveyFrame> near;
        Box{{-2, -2, 0}, {5, 5, 1}}.ForEachCell([&, centre = best](const Index3& at) {
            near.emplace_back(centre).shift = centre.shift + Point{1.0 * at[0], 1.0 * at[1]} * step;
        });
        std::tie(best, most) = FindBest(judge, near);
    }
    const double own = judge.Explain({});
    const double outside = judge.FindOutside({});
    // Among so many frames one explains something by chance, and more so of few readings.
    const double chance = 0.08 + 25.0 / static_cast<double>(judge.CountRows());
    const bool isElsewhere =
        best.swapsAxes || best.signs.x < 0 || best.signs.y < 0 || best.shift.GetLength() > 0.75;
    const bool isBetter = isElsewhere && most > own + chance && most > 1.3 * own;
    if (isBetter)
    {
        return Concat("the survey seems shifted or flipped against the plan: walls explain ",
                      std::lround(100 * own),
                      " % of the variance that distance leaves, and would explain ",
                      std::lround(100 * most),
                      " % with each (x, y) at about ",
                      best.Describe());
    }
    if (outside > 0.5 && own < chance)
    {
        return Concat(
            "the survey seems shifted or flipped against the plan, or in another unit: ",
            std::lround(100 * outside),
            " % of its links have an end outside the plan, and the walls explain next to nothing");
    }
    return std::nullopt;
}

} // namespace mrfdpf
