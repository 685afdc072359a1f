#include "volume/grid/volume-grid.h"

#include <map>
#include <set>

namespace mrfdpf
{
namespace
{

struct Filling
{
    uint32_t medium;
    std::optional<double> reflection; ///< Of a cell in a reflecting border
    bool isSolid;
    bool isInRegion;
};

} // namespace

VolumeGrid::VolumeGrid(VolumeLayout layout, double airLoss, SolidUse use)
    : m_layout(std::move(layout)),
      m_air(m_layout.GetWavenumber()),
      m_axes{{{m_layout, 0}, {m_layout, 1}, {m_layout, 2}}},
      m_lattice{
          {{0, 0, 0}, {m_axes[0].CountCells(), m_axes[1].CountCells(), m_axes[2].CountCells()}},
          MAX_AXES,
          TlmNode::LINES_PER_FACE,
          TlmNode::FIELDS,
          {}}
{
    SolidRaster raster = DrawSolids(m_layout, m_axes, m_lattice.box, use);
    const double nepers = airLoss * std::log(10) / 20 * m_layout.cellSize;
    raster.media[0] = m_air.MakeMedium({1, -2 * nepers / m_layout.GetWavenumber()});
    AssignKinds(std::move(raster));
}

void
VolumeGrid::AssignKinds(SolidRaster raster)
{
    // The border goes on with what reaches the region's edge.
    const auto findFilling = [&](const Index3& cell) {
        Index3 inside{};
        std::optional<double> reflection;
        for (const int axis : {0, 1, 2})
        {
            inside[axis] = std::clamp(cell[axis], m_axes[axis].GetFirst(), m_axes[axis].GetLast());
            if (!reflection && inside[axis] != cell[axis])
            {
                reflection = m_layout.reflections[2 * axis + (cell[axis] > inside[axis] ? 1 : 0)];
            }
        }
        const uint32_t index = raster.cells[m_lattice.box.IndexOf(inside)];
        return Filling{index,
                       reflection,
                       reflection || raster.media[index].surface,
                       inside == cell};
    };
    std::map<std::array<double, 9>, uint32_t> kinds;
    m_lattice.box.ForEachCell([&](const Index3& cell) {
        const Filling own = findFilling(cell);
        TlmNode::Stretch stretch{1, 1, 1};
        std::bitset<6> buried;
        for (int face = 0; face < 2 * MAX_AXES; ++face)
        {
            const int axis = face / 2;
            buried[face] = own.isSolid && findFilling(StepThrough(cell, face)).isSolid;
            const bool isStep = axis < 2 && raster.slanted.count(own.medium) > 0;
            stretch[axis] = own.isSolid ? 1
                            : isStep    ? m_axes[axis].GetStepStretch(cell[axis])
                                        : m_axes[axis].GetStretch(cell[axis]);
        }
        const auto [entry, isNew] = kinds.try_emplace({1.0 * own.medium,
                                                       own.reflection.value_or(INFINITY),
                                                       static_cast<double>(buried.to_ulong()),
                                                       stretch[0].real(),
                                                       stretch[0].imag(),
                                                       stretch[1].real(),
                                                       stretch[1].imag(),
                                                       stretch[2].real(),
                                                       stretch[2].imag()},
                                                      m_nodes.size());
        if (isNew)
        {
            TlmMedium medium = raster.media[own.medium];
            medium = own.reflection ? medium.MakeBoundary(*own.reflection) : medium;
            medium.buried = buried;
            m_nodes.emplace_back(medium, stretch);
            const Matter& matter = raster.matters[own.medium];
            m_matters.push_back(own.isSolid ? Matter{UINT32_MAX, true, false, matter.isStepped, {}}
                                            : matter);
        }
        m_lattice.kinds.push_back(entry->second);
        m_isAir.push_back(own.medium == 0 && own.isInRegion);
    });
}

NodeMatrices
VolumeGrid::MakeNodes(double offset) const
{
    const Complex delay = GetDelay(offset);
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

bool
VolumeGrid::IsInSightOfAny(const std::vector<Position>& viewpoints, const Position& to) const
{
    return std::any_of(viewpoints.begin(), viewpoints.end(), [&](const Position& from) {
        return IsInSight(from, to);
    });
}

Position
VolumeGrid::GetCentre(const Index3& cell) const
{
    Position centre;
    for (const int axis : {0, 1, 2})
    {
        const GradedAxis& own = m_axes[axis];
        centre[axis] = own.GetCentre(std::clamp(cell[axis], own.GetFirst(), own.GetLast()));
    }
    return centre;
}

std::vector<Position>
VolumeGrid::ListViewpoints(const Position& place) const
{
    constexpr int STEPS = 2;
    bool isBesideSteps = false;
    Box{FindCell(place), {1, 1, 1}}
        .GrownInPlan(STEPS)
        .Intersect(m_lattice.box)
        .ForEachCell([&](const Index3& cell) {
            isBesideSteps = isBesideSteps || GetMatter(cell).isStepped;
        });
    if (!isBesideSteps)
    {
        return {place};
    }
    std::set<Index3> reached{FindCell(place)};
    for (int step = 0; step < STEPS; ++step)
    {
        for (const Index3& cell : std::set(reached))
        {
            for (int face = 0; face < 2 * MAX_AXES; ++face)
            {
                if (IsAir(StepThrough(cell, face)))
                {
                    reached.insert(StepThrough(cell, face));
                }
            }
        }
    }
    std::vector<Position> places{place};
    for (const Index3& cell : reached)
    {
        places.push_back(GetCentre(cell));
    }
    return places;
}

} // namespace mrfdpf
