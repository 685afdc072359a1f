#include "grid/plan-grid.h"

#include "grid/lattice-wave.h"
#include "grid/wall-raster.h"

#include <map>

namespace mrfdpf
{
namespace
{

/**
 * The border's complex stretch at a depth from 0 to 1. It grows exponentially, so that waves at
 * each angle down to half a degree from grazing meet a depth that absorbs them gently.
 */
Complex
GetStretch(double depth)
{
    return {1, -0.5 * depth * std::exp(6 * depth)};
}

} // namespace

PlanGrid::PlanGrid(const Scene& scene, const GridLayout& layout)
    : m_layout(layout)
{
    JoinedWalls joined = JoinWalls(scene, layout);
    WallRaster raster = DrawWalls(scene, joined, layout);
    m_walls = WallIndex(std::move(joined.walls));
    m_media = std::move(raster.media);
    m_lattice = {layout.GetBox(), 2, 1, 1, std::move(raster.cells)};
    AddBorder();
}

void
PlanGrid::AddBorder()
{
    const int border = m_layout.border;
    std::map<std::tuple<uint32_t, int, int>, uint32_t> stretched;
    m_lattice.box.ForEachCell([&](const Index3& cell) {
        const auto depth = [&](int axis) {
            const int toEdge = std::min(cell[axis], m_lattice.box.size[axis] - 1 - cell[axis]);
            return std::max(0, border - toEdge);
        };
        if (depth(0) == 0 && depth(1) == 0)
        {
            return;
        }
        uint32_t& kind = m_lattice.kinds[m_lattice.box.IndexOf(cell)];
        const auto [entry, isNew] =
            stretched.try_emplace({kind, depth(0), depth(1)}, m_media.size());
        if (isNew)
        {
            const Complex x = GetStretch(std::max(0.0, depth(0) - 0.5) / border);
            const Complex y = GetStretch(std::max(0.0, depth(1) - 0.5) / border);
            CellMedium medium = m_media[kind];
            medium.permittivity *= x * y;
            medium.permeability[0] *= x / y;
            medium.permeability[1] *= y / x;
            m_media.push_back(medium);
        }
        kind = entry->second;
    });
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
