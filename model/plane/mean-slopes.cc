#include "plane/mean-slopes.h"

#include "base/parallel.h"
#include "plane/footprint.h"
#include "plane/grid/grid-changes.h"
#include "tree/algebra/dense.h"

#include <utility>

namespace mrfdpf
{
namespace
{

using Eigen::Index;

/// Points that stand for those near them.
struct Places
{
    Places(const std::vector<Point>& all, double radius, const WallIndex& walls)
    {
        for (const Point& point : all)
        {
            const auto standsFor = [&](const Point& place) {
                return (place - point).GetLength() <= radius &&
                       !walls.IsBlocked({place, point},
                                        walls.FindNear(Rectangle::Around({place, point})));
            };
            indices.push_back(std::find_if(points.begin(), points.end(), standsFor) -
                              points.begin());
            points.resize(std::max(points.size(), indices.back() + 1), point);
        }
    }

    std::vector<Point> points;
    std::vector<size_t> indices; ///< For each that was given
};

/// The sample points of some places, in order.
struct PlaceSamples
{
    void Add(FootprintMaker& footprints, const Point& place, size_t most)
    {
        std::multimap<float, Stencil, std::greater<>> byWeight;
        for (const Footprint::Part& part : footprints.Make(place).parts)
        {
            const std::vector<Stencil> samples = footprints.MakeStencils(part.tile);
            for (int i = 0; i < SampleTile::SAMPLES; ++i)
            {
                if (part.weights[i] > 0)
                {
                    byWeight.emplace(part.weights[i], samples[i]);
                }
            }
        }
        for (auto sample = byWeight.begin(); sample != byWeight.end() && most > 0; ++sample, --most)
        {
            weights.push_back(sample->first);
            stencils.push_back(sample->second);
        }
        starts.push_back(Count());
    }

    Index Count() const
    {
        return static_cast<Index>(stencils.size());
    }

    std::vector<Stencil> stencils;
    std::vector<float> weights;
    std::vector<Index> starts{0}; ///< Of each place's, and the end of the last
};

/// @param field a row for each source, and a column for each cell
Eigen::MatrixXcf
ReadTerms(const Eigen::MatrixXcf& field, const GridChange& change)
{
    Eigen::MatrixXcf values(field.rows(), change.terms.size());
    for (Index i = 0; i < values.cols(); ++i)
    {
        const auto [cell, other] = change.terms[i];
        values.col(i) = field.col(cell);
        if (other != GridChange::NO_CELL)
        {
            values.col(i) -= field.col(other);
        }
    }
    return values;
}

class SlopeFinder
{
  public:
    SlopeFinder(PlanSolver& solver, const SlopeColumns& columns, Eigen::MatrixXf& slopes)
        : m_solver(solver),
          m_tree(solver.GetTrees().Get(0)),
          m_slopes(slopes)
    {
        RunNumerics(solver.GetSettings().threads, [&] {
            m_changes = ListGridChanges(solver.GetGrid(), solver.GetSizing().GetScene(), columns);
        });
    }

    /// Keeps the first ends' fields, where they will be multiplied.
    void SetFirsts(PlaceSamples firsts)
    {
        constexpr Index AT_ONCE = 32;
        m_firsts = std::move(firsts);
        m_firstTerms.resize(m_changes.size());
        for (Index first = 0; first < m_firsts.Count(); first += AT_ONCE)
        {
            const Index count = std::min(AT_ONCE, m_firsts.Count() - first);
            const auto begin = m_firsts.stencils.begin() + first;
            m_tree->Map(*m_tree->Emit(ToSources({begin, begin + count})), m_field);
            m_solver.RunEach(m_changes.size(), [&](size_t i) {
                m_firstTerms[i].resize(m_firsts.Count(), m_changes[i].weights.cols());
                m_firstTerms[i].middleRows(first, count) = ReadTerms(m_field, m_changes[i]);
            });
        }
    }

    /// A link, between one of the first places and one of the second.
    struct Pair
    {
        size_t first;
        size_t second;
        Index row;
    };

    void Solve(const PlaceSamples& seconds, const std::vector<Pair>& pairs)
    {
        m_tree->Map(*m_tree->Emit(ToSources(seconds.stencils)), m_field);
        std::vector<Eigen::MatrixXcf> factors;
        factors.reserve(pairs.size());
        for (const Pair& pair : pairs)
        {
            factors.push_back(FindFactors(seconds, pair));
        }
        Eigen::MatrixXf own(pairs.size(), 2 * m_changes.size());
        m_solver.RunEach(m_changes.size(), [&](size_t i) {
            const Eigen::MatrixXcf terms = ReadTerms(m_field, m_changes[i]);
            Eigen::MatrixXcf products(m_firsts.Count(), seconds.Count());
            for (Index unknown = 0; unknown < m_changes[i].weights.rows(); ++unknown)
            {
                const Eigen::MatrixXcf weighed =
                    terms * m_changes[i].weights.row(unknown).asDiagonal();
                Dense<float>::Multiply(products, m_firstTerms[i], weighed, Op::TRANSPOSED);
                for (size_t j = 0; j < pairs.size(); ++j)
                {
                    own(static_cast<Index>(j), static_cast<Index>(2 * i) + unknown) =
                        products
                            .block(m_firsts.starts[pairs[j].first],
                                   seconds.starts[pairs[j].second],
                                   factors[j].rows(),
                                   factors[j].cols())
                            .cwiseProduct(factors[j])
                            .sum()
                            .real();
                }
            }
        });
        // Two walls may share their unknowns.
        for (size_t i = 0; i < m_changes.size(); ++i)
        {
            const Index count = m_changes[i].weights.rows();
            for (size_t j = 0; j < pairs.size(); ++j)
            {
                m_slopes.row(pairs[j].row).segment(m_changes[i].column, count) +=
                    own.row(static_cast<Index>(j)).segment(static_cast<Index>(2 * i), count);
            }
        }
    }

  private:
    /// @return what takes u' dL v of each pair of samples to the change of their mean, in dB
    Eigen::MatrixXcf FindFactors(const PlaceSamples& seconds, const Pair& pair)
    {
        const Box& box = m_solver.GetGrid().GetLattice().box;
        const FreeField& free = m_solver.GetFreeField(0);
        const Index top = m_firsts.starts[pair.first];
        const Index left = seconds.starts[pair.second];
        Eigen::MatrixXcd factors(m_firsts.starts[pair.first + 1] - top,
                                 seconds.starts[pair.second + 1] - left);
        double mean = 1e-30;
        for (Index j = 0; j < factors.cols(); ++j)
        {
            for (Index i = 0; i < factors.rows(); ++i)
            {
                Complex field;
                for (const Tap& tap : m_firsts.stencils[top + i].taps)
                {
                    field += tap.weight *
                             Complex(m_field(left + j, static_cast<Index>(box.IndexOf(tap.cell))));
                }
                const double weight =
                    m_firsts.weights[top + i] * seconds.weights[left + j] /
                    free.GetPower(m_firsts.stencils[top + i], seconds.stencils[left + j]);
                factors(i, j) = weight * std::conj(field);
                mean += weight * std::norm(field);
            }
        }
        return (factors * (-20 / std::log(10) / mean)).cast<std::complex<float>>();
    }

    PlanSolver& m_solver;
    std::shared_ptr<const Tree> m_tree;
    Eigen::MatrixXf& m_slopes;
    std::vector<GridChange> m_changes;
    PlaceSamples m_firsts;
    std::vector<Eigen::MatrixXcf> m_firstTerms; ///< For each change
    Eigen::MatrixXcf m_field;
};

} // namespace

Eigen::MatrixXf
FindMeanSlopes(PlanSolver& solver, const LinkEnds& links, const SlopeColumns& columns)
{
    constexpr size_t FIRSTS_AT_ONCE = 48;
    constexpr size_t FIRST_SAMPLES = 192;
    constexpr size_t MOST_SECONDS = 400;
    constexpr size_t SECOND_SAMPLES = 2 * MOST_SECONDS;
    constexpr Index SECOND_SAMPLES_AT_ONCE = 32;
    Eigen::MatrixXf slopes = Eigen::MatrixXf::Zero(static_cast<Index>(links.size()), columns.count);
    std::vector<Index> rows;
    std::array<std::vector<Point>, 2> ends;
    for (size_t row = 0; row < links.size(); ++row)
    {
        const std::vector<PlanSolver::AirPath> paths =
            solver.FindAirPaths(links[row].first.InPlan(), links[row].second.InPlan());
        const auto path =
            std::max_element(paths.begin(), paths.end(), [](const auto& x, const auto& y) {
                return x.weight < y.weight;
            });
        if (path != paths.end())
        {
            rows.push_back(static_cast<Index>(row));
            ends[0].push_back(path->a);
            ends[1].push_back(path->b);
        }
    }
    if (rows.empty())
    {
        return slopes;
    }
    const WallIndex& walls = solver.GetGrid().GetWalls();
    double radius = 0.2;
    const Places firsts(ends[0], radius, walls);
    Places seconds(ends[1], radius, walls);
    constexpr double WIDEST_RADIUS = 4; // Walls keep places apart at any radius
    while (seconds.points.size() > MOST_SECONDS && radius < WIDEST_RADIUS)
    {
        seconds = Places(ends[1], radius *= 1.4, walls);
    }

    FootprintMaker footprints(solver.GetGrid(),
                              solver.GetStencils(),
                              solver.GetBudget().ForResults());
    SlopeFinder finder(solver, columns, slopes);
    for (size_t first = 0; first < firsts.points.size(); first += FIRSTS_AT_ONCE)
    {
        const size_t count = std::min(FIRSTS_AT_ONCE, firsts.points.size() - first);
        PlaceSamples samples;
        for (size_t i = 0; i < count; ++i)
        {
            samples.Add(footprints, firsts.points[first + i], FIRST_SAMPLES / count);
        }
        finder.SetFirsts(std::exchange(samples, {}));
        std::map<size_t, std::vector<size_t>> linksBySecond;
        for (size_t link = 0; link < rows.size(); ++link)
        {
            if (firsts.indices[link] >= first && firsts.indices[link] < first + count)
            {
                linksBySecond[seconds.indices[link]].push_back(link);
            }
        }
        std::vector<SlopeFinder::Pair> pairs;
        for (const auto& [second, own] : linksBySecond)
        {
            for (const size_t link : own)
            {
                pairs.push_back(
                    {firsts.indices[link] - first, samples.starts.size() - 1, rows[link]});
            }
            samples.Add(footprints,
                        seconds.points[second],
                        std::max<size_t>(2, SECOND_SAMPLES / seconds.points.size()));
            if (samples.Count() >= SECOND_SAMPLES_AT_ONCE ||
                second == linksBySecond.rbegin()->first)
            {
                finder.Solve(std::exchange(samples, {}), std::exchange(pairs, {}));
            }
        }
    }
    return slopes;
}

} // namespace mrfdpf
