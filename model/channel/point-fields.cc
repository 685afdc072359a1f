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
GroupByTile(const Stencil& stencil)
{
    std::vector<TileTaps> groups;
    groups.reserve(4);
    for (const Tap& tap : stencil.taps)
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
      m_stencils(solver.GetBudget().ForResults() / 16),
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
    return m_solver.Keep(cache, key, std::move(value), bytes, static_cast<double>(entries * bytes));
}

std::shared_ptr<const Stencil>
PointFields::GetStencil(const Point& point)
{
    if (const auto* known = m_stencils.Find({point.x, point.y}))
    {
        return *known;
    }
    auto stencil = std::make_shared<Stencil>(m_solver.GetStencils().Make(point));
    return m_stencils.Insert({point.x, point.y}, stencil, stencil->taps.capacity() * sizeof(Tap));
}

PointFields::SharedEmission
PointFields::Emit(const Tree& tree, const Stencil& stencil, double offset)
{
    constexpr size_t UNEXPECTED_POINTS = 256;
    const NumberKey<3> key{stencil.point.x, stencil.point.y, offset};
    if (const SharedEmission* known = m_emissions.Find(key))
    {
        return *known;
    }
    const SharedEmission emission = tree.Emit({stencil.taps});
    return Keep(m_emissions,
                key,
                emission,
                emission->CountBytes(),
                UNEXPECTED_POINTS + 2 * CountNodes());
}

PointFields::SharedEmission
PointFields::GetEmission(const Stencil& stencil, double offset)
{
    if (const SharedEmission* known = m_emissions.Find({stencil.point.x, stencil.point.y, offset}))
    {
        return *known;
    }
    const size_t builtBefore = TreeSeries::CountBuilt();
    const std::shared_ptr<const Tree> tree = m_solver.GetTrees().Get(offset);
    if (TreeSeries::CountBuilt() > builtBefore)
    {
        for (const Point& point : m_expected)
        {
            Emit(*tree, *GetStencil(point), offset);
        }
    }
    return Emit(*tree, stencil, offset);
}

Complex
PointFields::BetweenFixed(const Stencil& a, const Stencil& b, double offset)
{
    const SharedEmission source = GetEmission(a, offset);
    return source->Couple(*GetEmission(b, offset))(0, 0);
}

Complex
PointFields::FixedToMoving(const Stencil& fixed, const Stencil& moving, double offset)
{
    Complex sum;
    Box patch{{-1, -1, 0}, {1, 1, 1}};
    const Eigen::MatrixXcd* field = nullptr;
    for (const Tap& tap : moving.taps)
    {
        if (!field || !patch.Contains(tap.cell))
        {
            patch = FindTile(tap.cell, PATCH_SIDE);
            const NumberKey<5> key{fixed.point.x,
                                   fixed.point.y,
                                   1.0 * patch.origin[0],
                                   1.0 * patch.origin[1],
                                   offset};
            field = m_patches.Find(key);
            if (!field)
            {
                const SharedEmission emission = GetEmission(fixed, offset);
                field = &Keep(m_patches,
                              key,
                              m_solver.GetTrees().Get(offset)->GetField(*emission, patch),
                              patch.CountCells() * sizeof(Complex),
                              2 * CountNodes() * CountNodes());
            }
        }
        sum += tap.weight * (*field)(0, static_cast<Eigen::Index>(patch.IndexOf(tap.cell)));
    }
    return sum;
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

Complex
PointFields::BetweenMoving(const Stencil& a, const Stencil& b, double offset)
{
    Complex sum;
    const std::vector<TileTaps> readers = GroupByTile(b);
    for (const TileTaps& from : GroupByTile(a))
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
    return sum;
}

} // namespace mrfdpf
