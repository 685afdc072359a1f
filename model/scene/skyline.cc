#include "scene/skyline.h"

#include "scene/wall-index.h"

#include <map>

namespace mrfdpf
{

namespace
{

Point
GetMiddle(const Wall& wall)
{
    return (wall.line.from + wall.line.to) * 0.5;
}

/// @return a wall's heights, with those of the pieces above and below it: a door's with its
/// lintel's
Heights
AddStacked(const Scene& scene, const Wall& wall, const WallIndex& pieces)
{
    const Point middle = GetMiddle(wall);
    Heights heights = scene.GetHeights(wall);
    std::vector<Heights> stacked;
    for (const size_t near : pieces.FindNear(Rectangle{middle, middle}.Grown(Skyline::SLACK)))
    {
        const Wall& piece = pieces.GetWalls()[near];
        if (piece.storey == wall.storey &&
            std::abs(piece.line.GetDirection().Cross(wall.line.GetDirection())) < 0.1 &&
            (piece.line.FindNearest(middle) - middle).GetLength() <=
                piece.thickness / 2 + Skyline::SLACK)
        {
            stacked.push_back(scene.GetHeights(piece));
        }
    }
    for (size_t round = 0; round < stacked.size(); ++round)
    {
        for (const Heights& piece : stacked)
        {
            // A wall in the same place and as tall is no piece of this one.
            heights.high = std::abs(piece.low - heights.high) <= Skyline::SLACK
                               ? std::max(heights.high, piece.high)
                               : heights.high;
            heights.low = std::abs(piece.high - heights.low) <= Skyline::SLACK
                              ? std::min(heights.low, piece.low)
                              : heights.low;
        }
    }
    return heights;
}

std::optional<Skyline::Edge>
FindTop(const Scene& scene, const std::vector<Slab>& slabs, const Wall& wall, double top)
{
    const std::vector<Storey>& storeys = scene.GetStoreys();
    const std::optional<Slab>& above =
        wall.storey + 1 < storeys.size() ? storeys[wall.storey + 1].slab : scene.GetCeiling();
    const bool fillsStorey =
        std::isinf(top) || (above && top >= above->heights.low - Skyline::SLACK);
    const double highestFloor = storeys.empty() ? 0 : storeys.back().elevation;
    for (size_t i = slabs.size(); i-- > 0;)
    {
        const Heights& slab = slabs[i].heights;
        const bool isCeiling = scene.GetCeiling() && scene.GetCeiling()->heights.low == slab.low;
        const bool isRoof =
            fillsStorey ? slab.low > highestFloor
                        : top >= slab.low - Skyline::SLACK && top <= slab.high + Skyline::SLACK;
        if (isRoof && (IsOverWall(slabs[i], wall) || (fillsStorey && isCeiling)))
        {
            return Skyline::Edge{slab.high, 0, i};
        }
    }
    return fillsStorey ? std::nullopt : std::optional(Skyline::Edge{top, 0, {}});
}

} // namespace

bool
HasHeights(const Scene& scene)
{
    return !scene.GetStoreys().empty() || !scene.ListSlabs().empty() ||
           Skyline(scene).CountLevels() > 0;
}

bool
IsOverWall(const Slab& slab, const Wall& wall)
{
    return !slab.bounds ||
           slab.bounds->Grown(wall.thickness / 2 + Skyline::SLACK).Contains(GetMiddle(wall));
}

Skyline::Skyline(const Scene& scene)
{
    const std::vector<Slab> slabs = scene.ListSlabs();
    std::optional<WallIndex> pieces;
    for (const Wall& wall : scene.GetWalls())
    {
        Heights heights = scene.GetHeights(wall);
        if (std::isfinite(heights.low) || std::isfinite(heights.high))
        {
            if (!pieces)
            {
                std::vector<Wall> all = scene.GetWalls();
                all.insert(all.end(),
                           scene.GetSpace().lintels.begin(),
                           scene.GetSpace().lintels.end());
                pieces.emplace(std::move(all));
            }
            heights = AddStacked(scene, wall, *pieces);
        }
        const double floor =
            scene.GetStoreys().empty() ? 0 : scene.GetStoreys()[wall.storey].elevation;
        m_edges.push_back({heights.low > floor + Skyline::SLACK
                               ? std::optional(Edge{heights.low, 0, {}})
                               : std::nullopt,
                           FindTop(scene, slabs, wall, heights.high)});
    }
    AssignLevels(scene);
}

/// Partitions of one height share a level, whichever storey they are on.
void
Skyline::AssignLevels(const Scene& scene)
{
    // Each level costs a set of trees. The direct path goes by each wall's own height anyway.
    constexpr size_t MOST_LEVELS = 3;
    const std::vector<Storey>& storeys = scene.GetStoreys();
    std::multimap<double, Edge*> byHeight;
    for (size_t wall = 0; wall < m_edges.size(); ++wall)
    {
        for (std::optional<Edge>* edge : {&m_edges[wall].base, &m_edges[wall].top})
        {
            if (*edge)
            {
                const size_t storey = (*edge)->roof ? 0 : scene.GetWalls()[wall].storey;
                byHeight.emplace((*edge)->z - (storeys.empty() ? 0 : storeys[storey].elevation),
                                 &**edge);
            }
        }
    }
    std::vector<std::pair<double, double>> gaps; // The ratio, and the height above it
    for (auto low = byHeight.begin(); low != byHeight.end() && std::next(low) != byHeight.end();
         ++low)
    {
        const double high = std::next(low)->first;
        if (high - low->first > Skyline::SLACK)
        {
            gaps.emplace_back((high - low->first) / (std::abs(high) + 1), high);
        }
    }
    std::sort(gaps.rbegin(), gaps.rend());
    gaps.resize(std::min(gaps.size(), MOST_LEVELS - 1));
    for (const auto& [height, edge] : byHeight)
    {
        edge->level = std::count_if(gaps.begin(), gaps.end(), [z = height](const auto& gap) {
            return gap.second <= z;
        });
    }
    m_levels = byHeight.empty() ? 0 : gaps.size() + 1;
}

bool
Skyline::IsInTier(size_t wall, size_t tier) const
{
    const auto& [base, top] = m_edges[wall];
    return (!base || tier > base->level) && (!top || tier <= top->level);
}

std::vector<size_t>
Skyline::ListWalls(size_t tier) const
{
    std::vector<size_t> walls;
    for (size_t wall = 0; wall < m_edges.size(); ++wall)
    {
        if (IsInTier(wall, tier))
        {
            walls.push_back(wall);
        }
    }
    return walls;
}

} // namespace mrfdpf
