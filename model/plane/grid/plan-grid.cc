#include "plane/grid/plan-grid.h"

#include "plane/grid/lattice-wave.h"

#include <map>
#include <numeric>

namespace mrfdpf
{
namespace
{

/// The border's complex stretch of one axis, in a cell and on the links to its neighbours.
struct Stretch
{
    /// @param cell counted from 1 at the border's inner edge; 0 is inside
    Stretch(int cell, int cells)
    {
        // Exponential growth gives waves at each angle, down to half a degree from grazing,
        // a depth that absorbs them gently.
        const auto at = [cells](double place) {
            const double depth = std::max(0.0, place) / cells;
            return Complex(1, -2 * depth * depth * std::exp(5 * depth));
        };
        inCell = at(cell - 0.5);
        // A link takes the mean of its two cells. Without this correction for the curvature, that
        // mean misses the stretch midway, and the border reflects 30 dB more.
        onLinks = 2.0 * inCell - (at(cell - 1) + at(cell)) / 2.0;
    }

    Complex inCell;
    Complex onLinks;
};

} // namespace

PlanGrid::PlanGrid(const Scene& scene, const GridLayout& layout, GridUse use, const PlanGrid* like)
    : m_layout(layout)
{
    const Rectangle whole{layout.origin, layout.GetCentre(layout.GetBox().size)};
    JoinedWalls joined =
        JoinWalls(scene.GetWalls(), scene.GetBounds(), whole.Grown(layout.cellSize));
    WallRaster raster = DrawWalls(scene, joined, layout, use, like ? like->m_drawn : m_drawn);
    std::vector<Wall> leaves;
    for (const Door& door : scene.GetDoors())
    {
        leaves.push_back(door.leaf);
    }
    m_doors = WallIndex(std::move(leaves));
    m_walls = WallIndex(std::move(joined.walls));
    m_sources = std::move(joined.sources);
    m_drawn = std::move(raster.kinds);
    m_drawnOfWall = std::move(raster.kindOfWall);
    m_lattice = {layout.GetBox(), 2, 1, 1, std::move(raster.cells)};
    AddAir(scene);
    for (const DrawnWall& wall : m_drawn)
    {
        m_media.push_back(wall.fit.medium);
    }
    AddBorder();
}

Complex
PlanGrid::GetPermittivityPerLoss() const
{
    // In a permittivity of 1 - j eta a wave loses q eta / (dq / dk) nepers a cell.
    const double nepers = std::log(10) / 20 * m_layout.cellSize;
    const double k = m_layout.GetWavenumber();
    return {0, -nepers * 4 * std::cyl_bessel_j(1.0, k) / LatticeWave(k).GetStiffness()};
}

Box
PlanGrid::FindCells(const Rectangle& area) const
{
    const Point low = m_layout.ToCells(area.low);
    const Point high = m_layout.ToCells(area.high);
    const auto next = [](double place, double count) {
        return static_cast<int>(std::clamp(std::ceil(place), 0.0, count));
    };
    const Index3 first{next(low.x, m_layout.columns), next(low.y, m_layout.rows), 0};
    return {first,
            {next(high.x, m_layout.columns) - first[0], next(high.y, m_layout.rows) - first[1], 1}};
}

void
PlanGrid::AddAir(const Scene& scene)
{
    std::map<double, uint32_t> kindOfLoss;
    const auto findKind = [&](double loss) {
        const auto [entry, isNew] = kindOfLoss.try_emplace(loss, m_media.size());
        if (isNew)
        {
            m_media.push_back({1.0 + loss * GetPermittivityPerLoss()});
        }
        return entry->second;
    };
    findKind(scene.surroundings.airLoss);
    for (const LossArea& area : scene.lossAreas)
    {
        findKind(area.airLoss);
    }
    m_airKinds = m_media.size();
    for (size_t i = 0; i < m_lattice.kinds.size() && m_airKinds > 1; ++i)
    {
        m_lattice.kinds[i] += m_lattice.kinds[i] > 0 ? m_airKinds - 1 : 0;
    }
    for (const LossArea& area : scene.lossAreas)
    {
        FindCells(area.bounds).ForEachCell([&, air = findKind(area.airLoss)](const Index3& cell) {
            uint32_t& kind = m_lattice.kinds[m_lattice.box.IndexOf(cell)];
            kind = kind < m_airKinds ? air : kind;
        });
    }
}

void
PlanGrid::AddBorder()
{
    const int border = m_layout.border;
    std::map<std::tuple<uint32_t, int, int>, uint32_t> stretched;
    m_unstretched.resize(m_media.size());
    std::iota(m_unstretched.begin(), m_unstretched.end(), 0);
    const auto stretch = [&](const Index3& cell) {
        const auto depth = [&](int axis) {
            const int toEdge = std::min(cell[axis], m_lattice.box.size[axis] - 1 - cell[axis]);
            return std::max(0, border - toEdge);
        };

        uint32_t& kind = m_lattice.kinds[m_lattice.box.IndexOf(cell)];
        const auto [entry, isNew] =
            stretched.try_emplace({kind, depth(0), depth(1)}, m_media.size());
        if (isNew)
        {
            const Stretch x(depth(0), border);
            const Stretch y(depth(1), border);
            CellMedium medium = m_media[kind];
            medium.permittivity *= x.inCell * y.inCell;
            medium.permeability[0] *= x.onLinks / y.inCell;
            medium.permeability[1] *= y.onLinks / x.inCell;
            m_media.push_back(medium);
            m_unstretched.push_back(kind);
        }
        kind = entry->second;
    };
    const auto [columns, rows, layers] = m_lattice.box.size;
    for (int y = 0; y < rows; ++y)
    {
        const bool crossesInterior = y >= border && y < rows - border;
        for (int x = 0; x < columns;
             x = crossesInterior && x + 1 == border ? columns - border : x + 1)
        {
            stretch({x, y, 0});
        }
    }
}

NodeMatrices
PlanGrid::MakeNodes(double offset) const
{
    const double stiffness = LatticeWave(m_layout.GetWavenumber(offset)).GetStiffness();
    NodeMatrices nodes;
    for (const CellMedium& medium : m_media)
    {
        nodes.push_back(MakeParflowNode(medium, stiffness, m_layout.GetWavenumber()));
    }
    return nodes;
}

} // namespace mrfdpf
