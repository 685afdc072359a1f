#include "calibration/survey-model.h"

#include "base/units.h"
#include "channel/detours.h"
#include "channel/engine-choice.h"
#include "channel/free-space.h"
#include "plane/grid/grid-layout.h"
#include "scene/slab-stack.h"

namespace mrfdpf
{
namespace
{

using Eigen::Index;
using Eigen::VectorXd;

double
SolveExcess(Engine& engine, const Position& a, const Position& b)
{
    return std::max(engine.GetMeanExcess(std::min(a, b), std::max(a, b)), LOWEST_GAIN);
}

} // namespace

SurveyModel::SurveyModel(const Unknowns& unknowns,
                         Survey survey,
                         const Settings& settings,
                         VectorXd at)
    : m_unknowns(&unknowns),
      m_survey(std::move(survey)),
      m_settings(settings),
      m_at(std::move(at))
{
    Scene scene = unknowns.Apply(m_at);
    scene.surroundings.outsideDb = 0;
    m_engine = OpenEngine(scene, settings.frequency, settings);
    const double cacheBytes = MemoryBudget{settings.memoryLimit}.ForResults();
    Rooms rooms(scene, cacheBytes);
    Detours detours(
        scene,
        settings.frequency,
        [&](const Position& a, const Position& b) { return SolveExcess(*m_engine, a, b); },
        rooms,
        cacheBytes);
    const Rectangle walls = scene.GetWallBounds();
    for (const auto& [tx, rx] : ListLinks())
    {
        const Detours::Sum detour = detours.Find(tx, rx);
        m_solved.push_back({SolveExcess(*m_engine, tx, rx),
                            detour.holes,
                            detour.outside,
                            walls.MeasureInside(tx, rx)});
    }
}

LinkEnds
SurveyModel::ListLinks() const
{
    LinkEnds links;
    for (const Survey::Reading& reading : m_survey.readings)
    {
        links.emplace_back(reading.tx + m_unknowns->GetShift(m_at, reading.transmitter),
                           reading.rx);
    }
    return links;
}

void
SurveyModel::FindSlopes()
{
    constexpr double COARSE_CELLS = 2e5;
    constexpr double SHIFT_STEP =
        0.4; // As far as a local mean reaches, so that fading counts little
    Scene scene = m_unknowns->Apply(m_at);
    Settings coarse = m_settings;
    GridLayout layout(scene, coarse.frequency, coarse.frequencyScale, coarse.pointsPerWavelength);
    while (layout.CountCells() > COARSE_CELLS)
    {
        coarse.frequencyScale = layout.scale + 1;
        layout =
            GridLayout(scene, coarse.frequency, coarse.frequencyScale, coarse.pointsPerWavelength);
    }
    const std::shared_ptr<Engine> engine = OpenEngine(scene, coarse.frequency, coarse);
    const LinkEnds links = ListLinks();
    m_slopes = engine->FindSlopes(links, m_unknowns->GetColumns());

    for (Index i = 0; i < m_survey.Count(); ++i)
    {
        for (int axis = 0; axis < 2; ++axis)
        {
            const Index column =
                m_unknowns->GetShiftColumn(m_survey.readings[i].transmitter) + axis;
            const Belief& belief = m_unknowns->GetBeliefs()[column];
            Position low = links[i].first;
            Position high = low;
            low[axis] += std::max(-SHIFT_STEP, belief.lowest - m_at[column]);
            high[axis] += std::min(SHIFT_STEP, belief.highest - m_at[column]);
            if (high[axis] > low[axis])
            {
                const double change = ToDb(SolveExcess(*engine, high, links[i].second) /
                                           SolveExcess(*engine, low, links[i].second));
                m_slopes(i, column) = static_cast<float>(change / (high[axis] - low[axis]));
            }
        }
    }

    const SlabStack slabs(scene, coarse.frequency);
    for (Index slab = 0; slab < static_cast<Index>(scene.ListSlabs().size()); ++slab)
    {
        VectorXd lossier = m_at;
        lossier[Unknowns::CLOSED_COUNT + slab] += 1;
        const SlabStack changed(m_unknowns->Apply(lossier), coarse.frequency);
        for (Index i = 0; i < m_survey.Count(); ++i)
        {
            const auto pass = [&](const SlabStack& stack) {
                return std::norm(stack.Transmit(links[i].first,
                                                links[i].second,
                                                coarse.frequency,
                                                Transverse::MAGNETIC)) +
                       LOWEST_GAIN;
            };
            m_slopes(i, Unknowns::CLOSED_COUNT + slab) =
                static_cast<float>(ToDb(pass(changed) / pass(slabs)));
        }
    }
}

SurveyModel
SurveyModel::Keep(const Rows& rows) const
{
    SurveyModel kept = *this;
    kept.m_survey = m_survey.Keep(rows);
    kept.m_slopes = m_slopes(rows, Eigen::all);
    kept.m_solved.clear();
    for (const Index row : rows)
    {
        kept.m_solved.push_back(m_solved[row]);
    }
    return kept;
}

SurveyModel::Gains
SurveyModel::Evaluate(const VectorXd& values) const
{
    constexpr double MOST_CHANGE_DB = 100;
    const Index count = m_survey.Count();
    const Eigen::VectorXf changesDb =
        m_slopes.size() > 0 ? Eigen::VectorXf(m_slopes * (values - m_at).cast<float>())
                            : Eigen::VectorXf::Zero(count);
    const Surroundings surroundings = Unknowns::GetSurroundings(values);
    const double bypass = FromDb(surroundings.bypassDb);
    const double albedo = FromDb(surroundings.outsideDb);
    Gains gains{VectorXd(count),
                VectorXd(count),
                {count, Index{Unknowns::CLOSED_COUNT}},
                {count, 2}};
    for (Index i = 0; i < count; ++i)
    {
        const Survey::Reading& reading = m_survey.readings[i];
        const auto& [excess, holes, outside, indoors] = m_solved[i];
        const Position apart =
            reading.tx + m_unknowns->GetShift(values, reading.transmitter) - reading.rx;
        const double distance = apart.GetDistance({});
        const double solved =
            excess * FromDb(std::clamp<double>(changesDb[i], -MOST_CHANGE_DB, MOST_CHANGE_DB));
        const double sum = solved + holes + albedo * outside;
        const double bySquare =
            -10 / std::log(10) / (distance * distance + values[Unknowns::STANDOFF_SQUARED] + 1e-4);
        gains.db[i] = ToDb(ToGain(sum * surroundings.GetFactor(sum, distance, indoors),
                                  distance,
                                  m_settings.frequency));
        gains.solvedShares[i] = solved / (sum + bypass);
        gains.closedSlopes.row(i) << ToDb(std::max(indoors, 1.0)), bypass / (sum + bypass),
            bySquare, albedo * outside / (sum + bypass);
        gains.shiftSlopes.row(i) << 2 * apart.x * bySquare, 2 * apart.y * bySquare;
    }
    return gains;
}

VectorXd
SurveyModel::WeighSlopes(const Gains& gains, const VectorXd& weights) const
{
    VectorXd gradient = VectorXd::Zero(m_at.size());
    if (m_slopes.size() > 0)
    {
        const Eigen::VectorXf solved = weights.cwiseProduct(gains.solvedShares).cast<float>();
        gradient = (m_slopes.transpose() * solved).cast<double>();
    }
    gradient.head<Unknowns::CLOSED_COUNT>() = gains.closedSlopes.transpose() * weights;
    for (Index i = 0; i < m_survey.Count(); ++i)
    {
        gradient.segment<2>(m_unknowns->GetShiftColumn(m_survey.readings[i].transmitter)) +=
            weights[i] * gains.shiftSlopes.row(i).transpose();
    }
    return gradient;
}

VectorXd
SurveyModel::SumSquaredSlopes(const Gains& gains) const
{
    VectorXd sums = VectorXd::Zero(m_at.size());
    if (m_slopes.size() > 0)
    {
        sums = m_slopes.colwise().squaredNorm().cast<double>();
    }
    sums.head<Unknowns::CLOSED_COUNT>() = gains.closedSlopes.colwise().squaredNorm();
    return sums;
}

} // namespace mrfdpf
