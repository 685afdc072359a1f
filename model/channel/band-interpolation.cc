#include "channel/band-interpolation.h"

#include "channel/units.h"

#include <Eigen/Cholesky>
#include <deque>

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
    std::vector<double> nodes;
    Prior prior;
    Eigen::LLT<MatrixXcd> gram;
    Eigen::VectorXd surprise; ///< Turns a node's weight into its error when it is left out

    Level(std::vector<double> firstNodes, const Prior& expected)
        : nodes(std::move(firstNodes)),
          prior(expected)
    {
        constexpr double ROUNDING = 1e-10;
        MatrixXcd correlation = prior.Correlate(nodes, nodes);
        correlation.diagonal().array() += ROUNDING;
        gram.compute(correlation);
        surprise = gram.solve(MatrixXcd::Identity(gram.rows(), gram.rows()))
                       .diagonal()
                       .real()
                       .cwiseInverse();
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
        Eigen::VectorXd known = gram.matrixL()
                                    .solve(prior.Correlate(nodes, candidates))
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

class InterpolatedResponse : public BandResponse
{
  public:
    InterpolatedResponse(const Band& band, const Level& level, MatrixXcd weights)
        : m_band(band),
          m_nodes(level.nodes),
          m_prior(level.prior),
          m_weights(std::move(weights))
    {
    }

    MatrixXcd Evaluate(const std::vector<double>& offsets) override
    {
        std::vector<double> places(offsets.size());
        std::transform(offsets.begin(), offsets.end(), places.begin(), [this](double offset) {
            return (offset - m_band.centre) / m_band.halfWidth;
        });
        return m_prior.Correlate(places, m_nodes) * m_weights;
    }

    size_t CountBytes() const override
    {
        return m_weights.size() * sizeof(Complex) + m_nodes.size() * sizeof(double);
    }

  private:
    Band m_band;
    std::vector<double> m_nodes;
    Prior m_prior;
    MatrixXcd m_weights;
};

class InterpolationSolver : public BandSolver
{
  public:
    InterpolationSolver(const Band& band, const Engine::Outline& outline, const Settings& settings)
        : m_band(band),
          m_toleranceDb(settings.toleranceDb),
          m_maxTrees(settings.maxTrees > 0
                         ? settings.maxTrees
                         : 16 + std::lround(std::max(2 * band.halfWidth / 1e6,
                                                     2.5 * band.CountEchoes(outline)))),
          m_usualTrees(std::min(m_maxTrees, 8 + std::lround(1.5 * band.CountEchoes(outline)))),
          m_lead(2 * PI * band.halfWidth * (DISPERSION * outline.span + 0.5) / SPEED_OF_LIGHT)
    {
    }

    std::shared_ptr<BandResponse> Solve(const std::shared_ptr<Link>& link) override
    {
        constexpr Index FEWEST_TREES = 5;
        MatrixXcd samples;
        for (Index count = std::min(FEWEST_TREES, m_maxTrees);;
             count = std::min(count + 1 + count / 16, m_maxTrees))
        {
            const Level& level = GetLevel(count);
            while (samples.rows() < count)
            {
                const double node = level.nodes[samples.rows()];
                const auto sample = link->Sample(m_band.centre + node * m_band.halfWidth);
                samples.conservativeResize(samples.rows() + 1, sample.size());
                samples.bottomRows(1) = sample;
            }
            MatrixXcd weights = level.gram.solve(samples);
            const double error = FromDb(MARGIN_DB) *
                                 (level.surprise.asDiagonal() * weights).cwiseAbs2().mean() /
                                 std::max(samples.cwiseAbs2().mean(), FAINTEST_EXCESS);
            if (ToDb(error) <= m_toleranceDb)
            {
                return std::make_shared<InterpolatedResponse>(m_band, level, std::move(weights));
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
                                            m_toleranceDb,
                                            " dB, as echoes last too long; see ",
                                            DescribeOption("MaxTrees"),
                                            " and ",
                                            DescribeOption("Method")));
            }
        }
    }

    std::vector<double> ListTrees(size_t count) override
    {
        std::vector<double> offsets =
            GetLevel(count > 0 ? static_cast<Index>(count) : m_usualTrees).nodes;
        for (double& offset : offsets)
        {
            offset = m_band.centre + offset * m_band.halfWidth;
        }
        return offsets;
    }

  private:
    static constexpr double DISPERSION = 0.05; ///< Of the group delay, between directions
    static constexpr double MARGIN_DB = 5; ///< Few samples can predict each other well by chance

    const Level& GetLevel(Index count)
    {
        while (static_cast<Index>(m_levels.size()) < count)
        {
            // The first node is the centre, whose tree the local mean needs as well.
            std::vector<double> nodes{0};
            if (!m_levels.empty())
            {
                nodes = m_levels.back().nodes;
                nodes.push_back(m_levels.back().FindNextNode());
            }
            // n nodes resolve delays up to about pi n. The tighter the tolerance, the further
            // the tail must have died away by then.
            const double decay = static_cast<double>(nodes.size()) * 6 / (10 - m_toleranceDb);
            m_levels.emplace_back(std::move(nodes), Prior{decay, m_lead});
        }
        return m_levels[count - 1];
    }

    Band m_band;
    double m_toleranceDb;
    Index m_maxTrees;
    Index m_usualTrees;
    double m_lead;
    std::deque<Level> m_levels;
};

} // namespace

std::unique_ptr<BandSolver>
MakeInterpolationSolver(const Band& band, const Engine::Outline& outline, const Settings& settings)
{
    return std::make_unique<InterpolationSolver>(band, outline, settings);
}

} // namespace mrfdpf
