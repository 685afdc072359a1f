#include "grid/volume-grid.h"

#include <map>

namespace mrfdpf
{

VolumeGrid::VolumeGrid(VolumeLayout layout, double airLoss)
    : m_layout(std::move(layout)),
      m_axes{{{m_layout, 0}, {m_layout, 1}, {m_layout, 2}}},
      m_lattice{
          {{0, 0, 0}, {m_axes[0].CountCells(), m_axes[1].CountCells(), m_axes[2].CountCells()}},
          MAX_AXES,
          TlmNode::LINES_PER_FACE,
          TlmNode::FIELDS,
          {}}
{
    SolidRaster raster = DrawSolids(m_layout, m_axes, m_lattice.box);
    const double nepers = airLoss * std::log(10) / 20 * m_layout.cellSize;
    raster.media[0].conductance.fill(2 * nepers);
    AssignKinds(std::move(raster));
}

void
VolumeGrid::AssignKinds(SolidRaster raster)
{
    std::map<std::array<double, 8>, uint32_t> kinds;
    m_lattice.box.ForEachCell([&](const Index3& cell) {
        // The border goes on with what reaches the region's edge.
        Index3 inside{};
        std::optional<double> reflection;
        TlmNode::Stretch stretch;
        for (const int axis : {0, 1, 2})
        {
            inside[axis] = std::clamp(cell[axis], m_axes[axis].GetFirst(), m_axes[axis].GetLast());
            stretch[axis] = m_axes[axis].GetStretch(cell[axis]);
            if (!reflection && inside[axis] != cell[axis])
            {
                reflection = m_layout.reflections[2 * axis + (cell[axis] > inside[axis] ? 1 : 0)];
            }
        }
        const uint32_t index = raster.cells[m_lattice.box.IndexOf(inside)];
        const TlmMedium& medium = raster.media[index];
        if (reflection || medium.surface)
        {
            stretch.fill(1);
        }
        const auto [entry, isNew] = kinds.try_emplace({1.0 * index,
                                                       reflection.value_or(INFINITY),
                                                       stretch[0].real(),
                                                       stretch[0].imag(),
                                                       stretch[1].real(),
                                                       stretch[1].imag(),
                                                       stretch[2].real(),
                                                       stretch[2].imag()},
                                                      m_nodes.size());
        if (isNew)
        {
            m_nodes.emplace_back(reflection ? medium.MakeBoundary(*reflection) : medium, stretch);
        }
        m_lattice.kinds.push_back(entry->second);
        m_isAir.push_back(index == 0 && inside == cell);
    });
}

NodeMatrices
VolumeGrid::MakeNodes(double offset) const
{
    const Complex delay = TlmNode::FindDelay(m_layout.GetWavenumber(offset));
    NodeMatrices nodes;
    for (const TlmNode& node : m_nodes)
    {
        nodes.push_back(node.GetMatrix(delay));
    }
    return nodes;
}

Index3
VolumeGrid::FindCell(const Position& place) const
{
    return {m_axes[0].FindCell(place.x), m_axes[1].FindCell(place.y), m_axes[2].FindCell(place.z)};
}

Position
VolumeGrid::FindNearestAir(const Position& place) const
{
    const Index3 home = FindCell(place);
    const int widest = *std::max_element(m_lattice.box.size.begin(), m_lattice.box.size.end());
    for (int reach = 0; reach < 2 * widest; reach = 2 * reach + 4)
    {
        std::optional<Position> nearest;
        std::pair<bool, double> best{true, INFINITY};
        const int side = 2 * reach + 1;
        Box{{home[0] - reach, home[1] - reach, home[2] - reach}, {side, side, side}}.ForEachCell(
            [&](const Index3& cell) {
                if (!IsAir(cell))
                {
                    return;
                }
                Cuboid room;
                for (const int axis : {0, 1, 2})
                {
                    room.low[axis] = m_axes[axis].GetFace(cell[axis]) + 1e-6 * m_layout.cellSize;
                    room.high[axis] =
                        m_axes[axis].GetFace(cell[axis] + 1) - 1e-6 * m_layout.cellSize;
                }
                // A solid's cells can stand a little aside from where it truly is.
                const Position centre = (room.low + room.high) * 0.5;
                const std::pair<bool, double> distance{
                    std::any_of(m_layout.solids.begin(),
                                m_layout.solids.end(),
                                [&](const Solid& solid) {
                                    return solid.material != "air" && solid.Parts(place, centre);
                                }),
                    place.GetDistance(room.Clamp(place))};
                if (distance < best)
                {
                    best = distance;
                    nearest = room.Clamp(place);
                }
            });
        if (nearest && (reach > 0 || !best.first))
        {
            return *nearest;
        }
    }
    throw InputError("the solids leave no air for an antenna; lengths are in metres");
}

bool
VolumeGrid::IsInSight(const Position& from, const Position& to) const
{
    const Index3 goal = FindCell(to);
    Index3 cell = FindCell(from);
    while (IsAir(cell) && cell != goal)
    {
        int next = 0;
        double soonest = INFINITY;
        for (const int axis : {0, 1, 2})
        {
            if (cell[axis] != goal[axis])
            {
                const double face =
                    m_axes[axis].GetFace(cell[axis] + (goal[axis] > cell[axis] ? 1 : 0));
                const double when = (face - from[axis]) / (to[axis] - from[axis]);
                next = when < soonest ? axis : next;
                soonest = std::min(soonest, when);
            }
        }
        cell[next] += goal[next] > cell[next] ? 1 : -1;
    }
    return IsAir(cell) && m_layout.region.Contains(to);
}

} // namespace mrfdpf
