#include "band/band-interpolation.h"

#include "base/lru-cache.h"
#include "base/parallel.h"
#include "base/units.h"
#include "tree/algebra/dense.h"
#include "tree/algebra/linear-systems.h"

#include <map>

namespace mrfdpf
{
namespace
{

using Eigen::Index;
using Eigen::MatrixXcd;

/**
 * The frequency correlation of a direct path and an exponential tail of echoes. Frequencies run
 * from -1 to 1 over the band, and delays are in radians for each unit of that.
 */
struct Prior
{
    double decay;
    double lead; ///< On the grid an echo can come a little before the direct path

    MatrixXcd Correlate(const std::vector<double>& rows, const std::vector<double>& columns) const
    {
        constexpr double DIRECT_POWER = 4;
        Eigen::VectorXcd turns(rows.size());
        std::transform(rows.begin(), rows.end(), turns.begin(), [this](double x) {
            return std::polar(1.0, lead * x);
        });
        MatrixXcd correlation(rows.size(), columns.size());
        for (Index j = 0; j < correlation.cols(); ++j)
        {
            const Complex turn = std::polar(1.0, -lead * columns[j]);
            for (Index i = 0; i < correlation.rows(); ++i)
            {
                const double phase = decay * (rows[i] - columns[j]);
                correlation(i, j) =
                    DIRECT_POWER + turns[i] * turn * Complex(1, -phase) / (1 + phase * phase);
            }
        }
        return correlation;
    }
};

/// The best linear interpolation through the first few nodes.
struct Level
{
    static constexpr Index NEWEST = 4;

    std::vector<double> nodes;
    Prior prior;
    MatrixXcd whiten; ///< The inverse of the correlation's Cholesky factor

    Level(std::vector<double> firstNodes, const Prior& expected)
        : nodes(std::move(firstNodes)),
          prior(expected)
    {
        constexpr double ROUNDING = 1e-10;
        MatrixXcd correlation = prior.Correlate(nodes, nodes);
        correlation.diagonal().array() += ROUNDING;
        whiten = InvertCholeskyFactor(correlation);
    }

    /// @return the weight of each node (columns) at each place
    MatrixXcd FindWeights(const std::vector<double>& places) const
    {
        return Dense<double>::Product(
            Dense<double>::Product(prior.Correlate(places, nodes), whiten.adjoint()),
            whiten);
    }

    /// @return the mean error's power, or at once a lower figure that is still over `allowed`
    double EstimateError(const MatrixXcd& samples, double allowed) const
    {
        // Row i is the error of sample i as those before predict it, in units of what is expected.
        const PooledMatrix<double> surprises = Dense<double>::Product(whiten, samples);
        const Index newest = std::min(NEWEST, samples.rows());
        const double ofNewest = (whiten.diagonal().tail(newest).cwiseInverse().asDiagonal() *
                                 surprises.bottomRows(newest))
                                    .cwiseAbs2()
                                    .mean();
        if (ofNewest > allowed)
        {
            return ofNewest;
        }
        const MatrixXcd weights = whiten.adjoint() * surprises;
        return std::max(ofNewest,
                        (whiten.colwise().squaredNorm().cwiseInverse().asDiagonal() * weights)
                            .cwiseAbs2()
                            .mean());
    }

    /// @return the frequency that these nodes say least about
    double FindNextNode() const
    {
        const size_t steps = 16 * nodes.size();
        std::vector<double> candidates(steps + 1);
        for (size_t i = 0; i <= steps; ++i)
        {
            candidates[i] = 2.0 * static_cast<double>(i) / static_cast<double>(steps) - 1;
        }
        Eigen::VectorXd known = Dense<double>::Product(whiten, prior.Correlate(nodes, candidates))
                                    .colwise()
                                    .squaredNorm()
                                    .transpose();
        // Ties go to the lowest frequency, whatever the rounding.
        const double least = known.minCoeff();
        const double tie = least + 1e-4 * (known.maxCoeff() - least);
        return candidates[std::find_if(known.begin(),
                                       known.end(),
                                       [=](double k) { return k <= tie; }) -
                          known.begin()];
    }
};

/// How long the echoes that a level expects are, beside the longest that its nodes can serve.
enum class Echoes
{
    LONGEST,
    SHORT
};

/// The levels of one band, which all its links share.
class Levels : public Interpolator
{
  public:
    Levels(const Band& band, double transit, const Settings& settings)
        : m_band(band),
          m_decayPerNode(8.8 / (10 - settings.toleranceDb)),
          m_lead(2 * PI * band.halfWidth * (DISPERSION * transit + LEAST_LEAD)),
          m_threads(settings.threads),
          m_spreads(2 * MemoryBudget{settings.memoryLimit}.ForResults())
    {
    }

    const Level& Get(Index count, Echoes echoes = Echoes::LONGEST)
    {
        const auto known = m_levels.find({count, echoes});
        return known != m_levels.end()
                   ? known->second
                   : m_levels.emplace(std::pair(count, echoes), Make(count, echoes)).first->second;
    }

    std::vector<double> ListOffsets(Index first, Index end)
    {
        const std::vector<double>& nodes = Get(end).nodes;
        std::vector<double> offsets(nodes.begin() + first, nodes.end());
        for (double& offset : offsets)
        {
            offset = m_band.centre + offset * m_band.halfWidth;
        }
        return offsets;
    }

    std::vector<double> ListFirst(size_t count) override
    {
        return ListOffsets(0, static_cast<Index>(count));
    }

    double EstimateError(const MatrixXcd& samples, double allowed, Echoes echoes)
    {
        const Level& level = Get(samples.rows(), echoes);
        double error = 0;
        RunNumerics(m_threads, [&] { error = level.EstimateError(samples, allowed); });
        return error;
    }

    MatrixXcd Interpolate(const MatrixXcd& samples, const std::vector<double>& offsets) override
    {
        return Interpolate(samples, offsets, Echoes::LONGEST);
    }

    /// A simulation asks each link for the same few sets of bins, so their weights are kept.
    MatrixXcd Interpolate(const MatrixXcd& samples,
                          const std::vector<double>& offsets,
                          Echoes echoes)
    {
        const NumberKey<3> key{static_cast<double>(samples.rows()),
                               MakeId(offsets),
                               echoes == Echoes::SHORT ? 1.0 : 0.0};
        const MatrixXcd* spread = m_spreads.Find(key);
        if (!spread)
        {
            std::vector<double> places(offsets.size());
            std::transform(offsets.begin(), offsets.end(), places.begin(), [this](double offset) {
                return (offset - m_band.centre) / m_band.halfWidth;
            });
            const Level& level = Get(samples.rows(), echoes);
            MatrixXcd weights;
            RunNumerics(m_threads, [&] { weights = level.FindWeights(places); });
            spread = &m_spreads.Insert(key,
                                       std::move(weights),
                                       places.size() * level.nodes.size() * sizeof(Complex));
        }
        MatrixXcd values(spread->rows(), samples.cols());
        RunNumerics(m_threads, [&] { Dense<double>::MultiplyPlainly(values, *spread, samples); });
        return values;
    }

  private:
    static constexpr double SHORT_SHARE = 0.2;
    static constexpr double DISPERSION = 0.05; ///< Of the group delay, between directions
    static constexpr double LEAST_LEAD = 0.5 / SPEED_OF_LIGHT; ///< Seconds

    Level Make(Index count, Echoes echoes)
    {
        // n nodes resolve delays up to about pi n. The tighter the tolerance, the further the tail
        // must have died away by then.
        const auto makeLevel = [&](Index size, double share) {
            return Level({m_nodes.begin(), m_nodes.begin() + size},
                         {share * static_cast<double>(size) * m_decayPerNode, m_lead});
        };
        for (auto size = static_cast<Index>(m_nodes.size()); size < count; ++size)
        {
            RunNumerics(m_threads, [&] { m_nodes.push_back(makeLevel(size, 1).FindNextNode()); });
        }
        return makeLevel(count, echoes == Echoes::SHORT ? SHORT_SHARE : 1);
    }

    Band m_band;
    double m_decayPerNode;
    double m_lead;
    int m_threads;
    std::vector<double> m_nodes{0}; ///< First the centre, whose tree the local mean needs as well
    std::map<std::pair<Index, Echoes>, Level> m_levels;
    LruCache<NumberKey<3>, MatrixXcd> m_spreads;
};

class InterpolatedResponse : public BandResponse
{
  public:
    InterpolatedResponse(std::shared_ptr<Levels> levels, MatrixXcd samples, Echoes echoes)
        : m_levels(std::move(levels)),
          m_samples(std::move(samples)),
          m_echoes(echoes)
    {
    }

    MatrixXcd Evaluate(const std::vector<double>& offsets) override
    {
        return m_levels->Interpolate(m_samples, offsets, m_echoes);
    }

    size_t CountBytes() const override
    {
        return m_samples.size() * sizeof(Complex);
    }

    size_t CountSamples() const override
    {
        return m_samples.rows();
    }

  private:
    std::shared_ptr<Levels> m_levels;
    MatrixXcd m_samples;
    Echoes m_echoes;
};

class InterpolationSolver : public BandSolver
{
  public:
    InterpolationSolver(const Band& band, const FunctionTraits& traits, const Settings& settings)
        : m_band(band),
          m_maxTrees(settings.maxTrees > 0
                         ? settings.maxTrees
                         : (traits.expandsSamples ? 16 : 96) +
                               std::lround(std::max(2 * band.halfWidth / 1e6,
                                                    2.5 * band.CountEchoes(traits.transit)))),
          m_transit(traits.transit),
          m_settings(settings),
          m_levels(std::make_shared<Levels>(band, traits.transit, settings))
    {
    }

    std::shared_ptr<BandResponse> Solve(const std::shared_ptr<BandFunction>& function) override
    {
        constexpr Index FEWEST_TREES = 6;
        MatrixXcd samples;
        for (Index count = std::min(FEWEST_TREES, m_maxTrees);;
             count = std::min(count + 2 + count / 64 * 2, m_maxTrees))
        {
            const MatrixXcd more =
                function->Sample(m_levels->ListOffsets(samples.rows(), count), m_band);
            samples.conservativeResize(count, more.cols());
            samples.bottomRows(more.rows()) = more;
            const double power =
                std::max(samples.cwiseAbs2().mean(), FAINTEST_POWER) / FromDb(MARGIN_DB);
            const double allowed = power * FromDb(m_settings.toleranceDb);
            const double error = m_levels->EstimateError(samples, allowed, Echoes::LONGEST) / power;
            if (ToDb(error) <= m_settings.toleranceDb)
            {
                return std::make_shared<InterpolatedResponse>(m_levels,
                                                              std::move(samples),
                                                              Echoes::LONGEST);
            }
            // A level that expects ever longer echoes gains little on a link that has only short
            // ones.
            const double strict = allowed / FromDb(SECOND_TRY_DB);
            if (m_band.CountEchoes(m_transit) < FEW_ECHOES &&
                m_levels->EstimateError(samples, strict, Echoes::SHORT) <= strict)
            {
                return std::make_shared<InterpolatedResponse>(m_levels,
                                                              std::move(samples),
                                                              Echoes::SHORT);
            }
            if (count == m_maxTrees)
            {
                throw ToleranceError(Concat("interpolation between ",
                                            count,
                                            " trees has an estimated error of ",
                                            std::round(ToDb(error)),
                                            " dB, short of the ",
                                            DescribeOption("Tolerance"),
                                            " of ",
                                            m_settings.toleranceDb,
                                            " dB, as echoes last too long; see ",
                                            DescribeOption("MaxTrees"),
                                            " and ",
                                            DescribeOption("Method")));
            }
        }
    }

    std::vector<double> ListOffsets(size_t count) override
    {
        return m_levels->ListOffsets(
            0,
            static_cast<Index>(count > 0 ? count : ForecastOffsets(USUAL_LINKS)));
    }

    size_t ForecastOffsets(double links) override
    {
        return std::min<size_t>(m_maxTrees,
                                ForecastFrequencies(m_band, m_transit, links, m_settings));
    }

  private:
    static constexpr double MARGIN_DB = 1; ///< Few samples can predict each other well by chance
    static constexpr double SECOND_TRY_DB = 3;
    static constexpr double FEW_ECHOES = 3;
    static constexpr double USUAL_LINKS = 200;

    Band m_band;
    Index m_maxTrees;
    double m_transit;
    Settings m_settings;
    std::shared_ptr<Levels> m_levels;
};

} // namespace

size_t
ForecastFrequencies(const Band& band, double transit, double links, const Settings& settings)
{
    // Fitted to three floors, from 20 to 320 MHz. A few links ring far longer than the rest.
    const double atDefault = 6 + std::pow(band.CountEchoes(transit), 0.9) *
                                     (1.4 + 0.17 * std::log(std::max(links, 1.0)));
    const auto count = static_cast<size_t>(atDefault * (10 - settings.toleranceDb) / 40);
    if (band.halfWidth == 0)
    {
        return 1;
    }
    return settings.maxTrees > 0 ? std::min<size_t>(count, settings.maxTrees) : count;
}

std::unique_ptr<BandSolver>
MakeInterpolationSolver(const Band& band, const FunctionTraits& traits, const Settings& settings)
{
    return std::make_unique<InterpolationSolver>(band, traits, settings);
}

std::unique_ptr<Interpolator>
MakeInterpolator(const Band& band, double transit, const Settings& settings)
{
    return std::make_unique<Levels>(band, transit, settings);
}

} // namespace mrfdpf
