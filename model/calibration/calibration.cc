#include "calibration/calibration.h"

#include "base/progress-bar.h"
#include "base/rounding.h"
#include "base/units.h"
#include "calibration/survey-fit.h"
#include "channel/engine-choice.h"
#include "channel/free-space.h"
#include "plane/grid/grid-layout.h"

#include <map>
#include <utility>

namespace mrfdpf
{
namespace
{

using Eigen::Index;
using Eigen::VectorXd;

constexpr int ROUNDS = 3;
constexpr double FILE_STEPS = 1000; // The scene's file shows three decimals

/// The unknowns: these, then the logarithms of two factors for each material.
enum Unknown
{
    GUIDING,
    BYPASS_DB,
    STANDOFF_SQUARED,
    AIR_LOSS, ///< From here on, each needs a new solve
    FIRST_MATERIAL
};

/// @return the materials of the slabs and with the most wall, without metal, which no factor
/// changes
std::vector<size_t>
ChooseMaterials(const Scene& scene, double frequency)
{
    constexpr size_t MOST = 8;
    std::map<size_t, double> lengths;
    const auto add = [&](size_t material, double length) {
        const auto& layers = scene.GetMaterials()[material].layers;
        for (const auto& layer : layers.empty() ? decltype(layers){{material, 0}} : layers)
        {
            const double size =
                std::abs(scene.GetMaterials()[layer.first].GetPermittivity(frequency));
            if (size > 1 && size < 1000)
            {
                lengths[layer.first] += length;
            }
        }
    };
    for (const Wall& wall : scene.GetWalls())
    {
        add(wall.material, wall.line.GetLength());
    }
    for (const Slab& slab : scene.ListSlabs())
    {
        add(slab.material, INFINITY);
    }
    std::vector<size_t> chosen;
    chosen.reserve(lengths.size());
    for (const auto& entry : lengths)
    {
        chosen.push_back(entry.first);
    }
    std::stable_sort(chosen.begin(), chosen.end(), [&](size_t a, size_t b) {
        return lengths[a] > lengths[b];
    });
    chosen.resize(std::min(chosen.size(), MOST));
    return chosen;
}

class Calibrator
{
  public:
    Calibrator(const Scene& scene, const Survey& survey, const Settings& settings)
        : m_scene(scene),
          m_survey(survey),
          m_settings(settings),
          m_materials(ChooseMaterials(scene, settings.frequency)),
          m_beliefs{{0, 0.4, -1, 1}, {-35, 15, -120, -6}, {0, 3, 0, 9}, {0, 0.3, 0, 3}},
          m_free(survey.readings.size()),
          m_indoors(survey.readings.size())
    {
        for (size_t i = 0; i < m_materials.size(); ++i)
        {
            m_beliefs.insert(m_beliefs.end(), {{0, 0.35, -1.2, 1.2}, {0, 0.8, -2.5, 2.5}});
        }
        const Rectangle walls = scene.GetWallBounds();
        for (Index i = 0; i < m_free.size(); ++i)
        {
            const auto& [tx, rx, transmitter, dbm] = survey.readings[i];
            m_free[i] = ToDb(ToGain(1, tx.GetDistance(rx), settings.frequency));
            m_indoors[i] = walls.MeasureInside(tx, rx);
        }
    }

    Calibration Run(bool showProgress)
    {
        VectorXd at = VectorXd::Zero(static_cast<Index>(m_beliefs.size()));
        at[BYPASS_DB] = -20; // Its slope vanishes where it is negligible, so the search starts high
        const double solves = ROUNDS * static_cast<double>(at.size() - AIR_LOSS + 2) + 1;
        ProgressBar bar("calibration", showProgress);
        m_onSolve = [&, done = 0.0]() mutable { bar.Update(++done / solves); };

        Linear best{at,
                    Solve(at, m_settings.frequencyScale),
                    Eigen::MatrixXd::Zero(m_free.size(), at.size())};
        const VectorXd before = m_free + best.excessDb;
        SurveyFit settled = FitWithoutSolving(best);
        double trust = 1;
        for (int round = 0; round < ROUNDS; ++round)
        {
            best.at = settled.unknowns;
            if (trust == 1)
            {
                best.slopes = FindSlopes(best.at);
            }
            at = SurveyFit(m_survey, MakeModel(best), m_beliefs, best.at).unknowns;
            at = ((best.at + trust * (at - best.at)) * FILE_STEPS).array().round() / FILE_STEPS;
            const Linear tried{at, Solve(at, m_settings.frequencyScale), best.slopes};
            const SurveyFit fit = FitWithoutSolving(tried);
            trust = fit.cost < settled.cost ? 1 : trust / 2;
            if (trust == 1)
            {
                best = tried;
                settled = fit;
            }
        }
        bar.Update(1);

        const GainModel model = MakeModel(best);
        Calibration result{Apply(settled.unknowns),
                           settled.offsets,
                           model(settled.unknowns, nullptr),
                           {},
                           {}};
        for (Index i = 0; i < m_free.size(); ++i)
        {
            result.predicted[i] += settled.offsets[m_survey.readings[i].transmitter];
        }
        result.crossValidated = m_survey.LeaveEachOut([&](Index transmitter) -> VectorXd {
            const SurveyFit fit(m_survey, model, m_beliefs, settled.unknowns, transmitter);
            return model(fit.unknowns, nullptr).array() + fit.offsets[transmitter];
        });
        result.uncalibrated = m_survey.LeaveEachOut([&](Index transmitter) -> VectorXd {
            return before.array() +
                   (m_survey.GetMeasured() - before)(m_survey.ListWithout(transmitter)).mean();
        });
        return result;
    }

  private:
    /// The solved excess around one value of the unknowns.
    struct Linear
    {
        VectorXd at;
        VectorXd excessDb;
        Eigen::MatrixXd slopes;
    };

    Scene Apply(const VectorXd& unknowns) const
    {
        Scene scene = m_scene;
        scene.surroundings = {unknowns[AIR_LOSS],
                              Round(unknowns[GUIDING], FILE_STEPS),
                              Round(unknowns[BYPASS_DB], FILE_STEPS),
                              Round(std::sqrt(unknowns[STANDOFF_SQUARED]), FILE_STEPS)};
        Index at = FIRST_MATERIAL;
        for (const size_t material : m_materials)
        {
            scene.AdjustMaterial(scene.GetMaterials()[material].name,
                                 Round(std::exp(unknowns[at]), FILE_STEPS),
                                 Round(std::exp(unknowns[at + 1]), FILE_STEPS),
                                 {});
            at += 2;
        }
        return scene;
    }

    VectorXd Solve(const VectorXd& unknowns, double scale) const
    {
        Settings settings = m_settings;
        settings.frequencyScale = scale;
        const std::shared_ptr<Engine> engine =
            OpenEngine(Apply(unknowns), settings.frequency, settings);
        VectorXd excessDb(m_free.size());
        for (Index i = 0; i < excessDb.size(); ++i)
        {
            const auto [low, high] = std::minmax(m_survey.readings[i].tx, m_survey.readings[i].rx);
            excessDb[i] = ToDb(std::max(engine->GetMeanExcess(low, high), LOWEST_GAIN));
        }
        m_onSolve();
        return excessDb;
    }

    /// A new wall shifts each link's fading too, so the steps are long enough to stand out from
    /// that.
    Eigen::MatrixXd FindSlopes(const VectorXd& at) const
    {
        constexpr double COARSE_CELLS = 4e5;
        GridLayout layout(m_scene,
                          m_settings.frequency,
                          m_settings.frequencyScale,
                          m_settings.pointsPerWavelength);
        while (layout.CountCells() > COARSE_CELLS)
        {
            layout = GridLayout(m_scene,
                                m_settings.frequency,
                                layout.scale + 1,
                                m_settings.pointsPerWavelength);
        }
        const VectorXd centre = Solve(at, layout.scale);
        Eigen::MatrixXd slopes = Eigen::MatrixXd::Zero(m_free.size(), at.size());
        for (Index k = AIR_LOSS; k < at.size(); ++k)
        {
            VectorXd moved = at;
            moved[k] += k == AIR_LOSS ? 0.15 : 0.6;
            slopes.col(k) =
                (Solve(moved, layout.scale) - centre) / (Linearize(moved) - Linearize(at))[k];
        }
        return slopes;
    }

    /// A loss in dB goes with a factor, not with its logarithm.
    static VectorXd Linearize(VectorXd unknowns)
    {
        auto factors = unknowns.tail(unknowns.size() - FIRST_MATERIAL);
        factors = factors.array().exp();
        return unknowns;
    }

    GainModel MakeModel(const Linear& linear) const
    {
        return [this, linear](const VectorXd& unknowns, Eigen::MatrixXd* slopes) {
            const VectorXd excessDb =
                linear.excessDb + linear.slopes * (Linearize(unknowns) - Linearize(linear.at));
            const Surroundings surroundings{0,
                                            unknowns[GUIDING],
                                            unknowns[BYPASS_DB],
                                            std::sqrt(unknowns[STANDOFF_SQUARED])};
            VectorXd gains(m_free.size());
            if (slopes)
            {
                VectorXd chain = Linearize(unknowns);
                chain.head(FIRST_MATERIAL).setOnes();
                *slopes = linear.slopes * chain.asDiagonal();
            }
            for (Index i = 0; i < gains.size(); ++i)
            {
                const double distance =
                    m_survey.readings[i].tx.GetDistance(m_survey.readings[i].rx);
                const double excess = FromDb(excessDb[i]);
                gains[i] = m_free[i] +
                           ToDb(excess * surroundings.GetFactor(excess, distance, m_indoors[i]));
                if (slopes)
                {
                    const double solved = excess / (excess + FromDb(surroundings.bypassDb));
                    slopes->row(i) *= solved;
                    (*slopes)(i, GUIDING) = ToDb(std::max(m_indoors[i], 1.0));
                    (*slopes)(i, BYPASS_DB) = 1 - solved;
                    (*slopes)(i, STANDOFF_SQUARED) =
                        -10 / std::log(10) /
                        (distance * distance + unknowns[STANDOFF_SQUARED] + 1e-4);
                }
            }
            return gains;
        };
    }

    /// Holds the unknowns that would need a solve, so that the fit is exact.
    SurveyFit FitWithoutSolving(const Linear& linear) const
    {
        std::vector<Belief> beliefs = m_beliefs;
        for (Index k = AIR_LOSS; k < linear.at.size(); ++k)
        {
            beliefs[k].lowest = beliefs[k].highest = linear.at[k];
        }
        return {m_survey, MakeModel(linear), beliefs, linear.at};
    }

    const Scene& m_scene;
    const Survey& m_survey;
    const Settings& m_settings;
    std::vector<size_t> m_materials;
    std::vector<Belief> m_beliefs;
    VectorXd m_free; ///< Each reading's free-space gain in dB
    VectorXd m_indoors;
    std::function<void()> m_onSolve;
};

} // namespace

Calibration
Calibrate(const Scene& scene, const Survey& survey, Settings settings)
{
    if (settings.IsInSpace())
    {
        throw InputError("calibration needs " + DescribeOption("Engine") +
                         " 2d, as it solves the scene dozens of times");
    }
    const bool showProgress = std::exchange(settings.showProgress, false);
    settings.cache = "off"; // Each trial's tree serves once
    return Calibrator(scene, survey, settings).Run(showProgress);
}

} // namespace mrfdpf
