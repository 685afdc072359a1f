#include "channel/point-fields.h"

namespace mrfdpf
{
namespace
{

constexpr int PATCH_SIDE = 32;
constexpr int TILE_SIDE = 4;
constexpr size_t TILES_PER_NODE = 7; ///< A stencil covers up to four, and has just left some

/// @return the box that holds the cell, in a fixed tiling
Box
FindTile(const Index3& cell, int side)
{
    return {{cell[0] / side * side, cell[1] / side * side, 0}, {side, side, 1}};
}

using Weights = Eigen::Matrix<double, TILE_SIDE * TILE_SIDE, 1>;

struct TileTaps
{
    Box tile;
    Weights weights;
};

std::vector<TileTaps>
GroupByTile(const Source& taps)
{
    std::vector<TileTaps> groups;
    groups.reserve(4);
    for (const Tap& tap : taps)
    {
        auto group = std::find_if(groups.begin(), groups.end(), [&](const TileTaps& known) {
            return known.tile.Contains(tap.cell);
        });
        if (group == groups.end())
        {
            group = groups.insert(group, {FindTile(tap.cell, TILE_SIDE), Weights::Zero()});
        }
        group->weights[static_cast<Eigen::Index>(group->tile.IndexOf(tap.cell))] =
            tap.weight.real();
    }
    return groups;
}

} // namespace

PointFields::PointFields(FloorSolver& solver)
    : m_solver(solver),
      m_placed(solver.GetBudget().ForResults() / 16),
      m_emissions(0),
      m_patches(0),
      m_tiles(0),
      m_tilePairs(0)
{
}

void
PointFields::Expect(const std::set<Point>& points)
{
    m_expected = points;
}

size_t
PointFields::CountNodes() const
{
    constexpr size_t FEWEST = 4; // Mobility models without a node go uncounted
    return std::max(FEWEST, m_expected.size());
}

template <typename Cache, typename Key, typename Value>
Value&
PointFields::Keep(Cache& cache, const Key& key, Value value, size_t bytes, size_t perTree)
{
    const size_t entries = perTree * m_solver.GetTrees().CountOffsets();
    return m_solver.GetTrees().Keep(cache,
                                    key,
                                    std::move(value),
                                    bytes,
                                    static_cast<double>(entries * bytes));
}

std::shared_ptr<const PlacedAntenna>
PointFields::Place(const Point& point, const Antenna* antenna, bool withPattern)
{
    if (const auto* known = m_placed.Find(PlacedAntenna::MakeKey(point, antenna, withPattern)))
    {
        return *known;
    }
    const auto placed =
        std::make_shared<PlacedAntenna>(m_solver.GetStencils(), point, antenna, withPattern);
    return m_placed.Insert(placed->key, placed, 3 * CountBytes(placed->sources));
}

PointFields::SharedEmission
PointFields::Emit(const Tree& tree, const PlacedAntenna& antenna, double offset)
{
    constexpr size_t UNEXPECTED_POINTS = 256;
    if (const SharedEmission* known = m_emissions.Find(Append(antenna.key, offset)))
    {
        return *known;
    }
    const SharedEmission emission = tree.Emit(antenna.sources);
    return Keep(m_emissions,
                Append(antenna.key, offset),
                emission,
                emission->CountBytes(),
                UNEXPECTED_POINTS / antenna.sources.size() + 2 * CountNodes());
}

PointFields::SharedEmission
PointFields::GetEmission(const PlacedAntenna& antenna, double offset)
{
    if (const SharedEmission* known = m_emissions.Find(Append(antenna.key, offset)))
    {
        return *known;
    }
    const bool wasAtHand = m_solver.GetTrees().Holds(offset);
    const std::shared_ptr<const Tree> tree = m_solver.GetTrees().Get(offset);
    for (auto point = m_expected.begin(); !wasAtHand && point != m_expected.end(); ++point)
    {
        Emit(*tree, *Place(*point), offset);
    }
    return Emit(*tree, antenna, offset);
}

Eigen::MatrixXcd
PointFields::BetweenFixed(const PlacedAntenna& a, const PlacedAntenna& b, double offset)
{
    const SharedEmission source = GetEmission(a, offset);
    return source->Couple(*GetEmission(b, offset));
}

const Eigen::MatrixXcd&
PointFields::GetPatch(const PlacedAntenna& fixed, const Box& patch, double offset)
{
    const NumberKey<6> key = Append(fixed.key, patch.origin[0], patch.origin[1], offset);
    if (const Eigen::MatrixXcd* known = m_patches.Find(key))
    {
        return *known;
    }
    const SharedEmission emission = GetEmission(fixed, offset);
    Eigen::MatrixXcd field = m_solver.GetTrees().Get(offset)->GetField(*emission, patch);
    const size_t bytes = field.size() * sizeof(Complex);
    return Keep(m_patches, key, std::move(field), bytes, 2 * CountNodes() * CountNodes());
}

Eigen::MatrixXcd
PointFields::FixedToMoving(const PlacedAntenna& fixed, const PlacedAntenna& moving, double offset)
{
    Eigen::MatrixXcd sums = Eigen::MatrixXcd::Zero(fixed.sources.size(), moving.sources.size());
    Box patch;
    const Eigen::MatrixXcd* field = nullptr;
    for (Eigen::Index reader = 0; reader < sums.cols(); ++reader)
    {
        for (const Tap& tap : moving.sources[reader])
        {
            if (!field || !patch.Contains(tap.cell))
            {
                patch = FindTile(tap.cell, PATCH_SIDE);
                field = &GetPatch(fixed, patch, offset);
            }
            sums.col(reader) +=
                tap.weight * field->col(static_cast<Eigen::Index>(patch.IndexOf(tap.cell)));
        }
    }
    return sums;
}

PointFields::SharedEmission
PointFields::GetTileEmission(const Box& tile, double offset)
{
    const NumberKey<3> key{1.0 * tile.origin[0], 1.0 * tile.origin[1], offset};
    if (const SharedEmission* known = m_tiles.Find(key))
    {
        return *known;
    }
    std::vector<Source> cells;
    tile.ForEachCell([&](const Index3& cell) { cells.push_back({{cell, 1}}); });
    const SharedEmission emission = m_solver.GetTrees().Get(offset)->Emit(cells);
    return Keep(m_tiles, key, emission, emission->CountBytes(), TILES_PER_NODE * CountNodes());
}

const Eigen::MatrixXcd&
PointFields::GetTilePair(const Box& a, const Box& b, double offset)
{
    const NumberKey<5> key{1.0 * a.origin[0],
                           1.0 * a.origin[1],
                           1.0 * b.origin[0],
                           1.0 * b.origin[1],
                           offset};
    if (const Eigen::MatrixXcd* known = m_tilePairs.Find(key))
    {
        return *known;
    }
    const SharedEmission source = GetTileEmission(a, offset);
    return Keep(m_tilePairs,
                key,
                source->Couple(*GetTileEmission(b, offset)),
                a.CountCells() * b.CountCells() * sizeof(Complex),
                2 * TILES_PER_NODE * CountNodes() * CountNodes());
}

Eigen::MatrixXcd
PointFields::BetweenMoving(const PlacedAntenna& a, const PlacedAntenna& b, double offset)
{
    Complex sum;
    const std::vector<TileTaps> readers = GroupByTile(b.sources[0]);
    for (const TileTaps& from : GroupByTile(a.sources[0]))
    {
        for (const TileTaps& to : readers)
        {
            const Eigen::MatrixXcd& pair = GetTilePair(from.tile, to.tile, offset);
            for (Eigen::Index j = 0; j < to.weights.size(); ++j)
            {
                if (to.weights[j] != 0)
                {
                    sum += to.weights[j] * pair.col(j).cwiseProduct(from.weights).sum();
                }
            }
        }
    }
    return Eigen::MatrixXcd::Constant(1, 1, sum);
}

} // namespace mrfdpf
