// The part of Scene that stacks floor plans.

#include "scene/scene-checks.h"
#include "scene/scene.h"

#include <map>

namespace mrfdpf
{
namespace
{

void
AddHole(Slab& slab, const Rectangle& hole, const Location& where)
{
    constexpr size_t MAX_HOLES = 100;
    CheckBounds(hole, where);
    if (slab.holes.size() == MAX_HOLES)
    {
        where.Fail("a slab has up to ", MAX_HOLES, " holes");
    }
    if (slab.bounds && !(slab.bounds->Contains(hole.low) && slab.bounds->Contains(hole.high)))
    {
        where.Fail("a hole must lie within its slab's bounds");
    }
    for (const Rectangle& other : slab.holes)
    {
        if (hole.low.x < other.high.x && other.low.x < hole.high.x && hole.low.y < other.high.y &&
            other.low.y < hole.high.y)
        {
            where.Fail("two holes of one slab overlap; let them only touch");
        }
    }
    slab.holes.push_back(hole);
}

} // namespace

Slab
Scene::MakeSlab(const SlabRecipe& recipe, const Location& where) const
{
    if (recipe.bounds)
    {
        CheckBounds(*recipe.bounds, where);
    }
    const auto [material, thickness] = CheckLayers(recipe.material, recipe.thickness, where);
    CheckAdjustment(recipe.adjustment, where);
    Slab slab{{}, thickness, material, recipe.bounds, {}, recipe.adjustment};
    for (const Rectangle& hole : recipe.holes)
    {
        AddHole(slab, hole, where);
    }
    return slab;
}

size_t
Scene::GetLastStorey() const
{
    return std::max<size_t>(m_storeys.size(), 1) - 1;
}

void
Scene::AddStorey(double elevation, const std::optional<SlabRecipe>& slab, const Location& where)
{
    constexpr size_t MAX_STOREYS = 200;
    constexpr double TALLEST_STOREY = 100;
    CheckElevation(elevation, where);
    if (m_ceiling || m_storeys.size() == MAX_STOREYS)
    {
        where.Fail("a scene has up to ", MAX_STOREYS, " storeys, and none above its ceiling");
    }
    Storey storey{elevation, {}};
    if (slab)
    {
        storey.slab = MakeSlab(*slab, where);
        storey.slab->heights = {elevation - storey.slab->thickness, elevation};
    }
    if (!m_storeys.empty())
    {
        if (!storey.slab)
        {
            where.Fail("each floor above the lowest needs a slab, with a thickness and a material");
        }
        const double room = storey.slab->heights.low - m_storeys.back().elevation;
        if (!(room > 0 && room < TALLEST_STOREY))
        {
            where.Fail("the slab under elevation ",
                       elevation,
                       " leaves ",
                       room,
                       " m above the floor at ",
                       m_storeys.back().elevation,
                       ", and must leave from 0 to ",
                       TALLEST_STOREY,
                       " m");
        }
    }
    if (storey.slab)
    {
        DropSlabsAt(*storey.slab);
    }
    m_storeys.push_back(storey);
}

void
Scene::SetCeiling(double elevation, const SlabRecipe& slab, const Location& where)
{
    CheckElevation(elevation, where);
    Slab ceiling = MakeSlab(slab, where);
    ceiling.heights = {elevation, elevation + ceiling.thickness};
    const double floor = m_storeys.empty() ? 0 : m_storeys.back().elevation;
    if (elevation <= floor)
    {
        where.Fail("the ceiling at elevation ", elevation, " must lie above the floor at ", floor);
    }
    m_storeys.resize(GetLastStorey() + 1);
    DropSlabsAt(ceiling);
    m_ceiling = ceiling;
}

void
Scene::AddSlab(double elevation, const SlabRecipe& slab, const Location& where)
{
    constexpr size_t MAX_SLABS = 10000;
    CheckElevation(elevation, where);
    if (m_looseSlabs.size() == MAX_SLABS)
    {
        where.Fail("the scene has more slabs than the limit of ", MAX_SLABS);
    }
    Slab made = MakeSlab(slab, where);
    made.heights = {elevation - made.thickness, elevation};
    m_looseSlabs.push_back(made);
}

void
Scene::DropSlabsAt(const Slab& slab)
{
    const auto isReplaced = [&](const Slab& loose) {
        const Heights shared = loose.heights.Meet(slab.heights);
        return shared.low <= shared.high + 1e-6 &&
               (!slab.bounds || (loose.bounds && slab.bounds->Contains(loose.bounds->low) &&
                                 slab.bounds->Contains(loose.bounds->high)));
    };
    m_looseSlabs.erase(std::remove_if(m_looseSlabs.begin(), m_looseSlabs.end(), isReplaced),
                       m_looseSlabs.end());
}

void
Scene::MergeStoreys()
{
    const auto lower = [this](Wall& wall) {
        const Heights storey = GetStoreyHeights(wall.storey);
        wall.heights =
            GetHeights(wall).Meet({wall.storey == 0 ? -INFINITY : storey.low, storey.high});
        wall.storey = 0;
    };
    // Leaves above each other must stay apart.
    const DoorStates states = GetDoorStates();
    SetDoorStates(DoorStates(states.size(), true));
    for (Door& door : m_doors)
    {
        lower(door.leaf);
    }
    for (std::vector<Wall>* walls : {&m_walls, &m_space.lintels})
    {
        std::vector<Wall> merged;
        std::map<std::tuple<Point, Point, double, size_t, double>, size_t> byTop;
        for (Wall wall : *walls)
        {
            lower(wall);
            const auto at = [&](double z) {
                return std::tuple(wall.line.from, wall.line.to, wall.thickness, wall.material, z);
            };
            const auto below = byTop.find(at(wall.heights.low));
            if (below != byTop.end())
            {
                merged[below->second].heights.high = wall.heights.high;
                byTop[at(wall.heights.high)] = below->second;
            }
            else if (!wall.heights.IsEmpty())
            {
                byTop[at(wall.heights.high)] = merged.size();
                merged.push_back(wall);
            }
        }
        *walls = std::move(merged);
    }
    m_looseSlabs = ListSlabs();
    m_storeys.clear();
    m_ceiling.reset();
    SetDoorStates(states);
}

template <typename Self>
auto
Scene::FindSlabs(Self& scene)
{
    std::vector<decltype(scene.m_looseSlabs.data())> slabs;
    for (auto& storey : scene.m_storeys)
    {
        if (storey.slab)
        {
            slabs.push_back(&*storey.slab);
        }
    }
    if (scene.m_ceiling)
    {
        slabs.push_back(&*scene.m_ceiling);
    }
    for (auto& slab : scene.m_looseSlabs)
    {
        slabs.push_back(&slab);
    }
    std::stable_sort(slabs.begin(), slabs.end(), [](const Slab* a, const Slab* b) {
        return a->heights.low < b->heights.low;
    });
    return slabs;
}

std::vector<Slab>
Scene::ListSlabs() const
{
    std::vector<Slab> slabs;
    for (const Slab* slab : FindSlabs(*this))
    {
        slabs.push_back(*slab);
    }
    return slabs;
}

void
Scene::AdjustSlabs(const std::vector<Adjustment>& adjustments)
{
    size_t index = 0;
    for (Slab* slab : FindSlabs(*this))
    {
        slab->adjustment = adjustments.at(index++);
    }
}

void
Scene::AddSlabHole(const Rectangle& hole, const Location& where)
{
    if (m_storeys.empty() || !m_storeys.back().slab)
    {
        where.Fail("a hole needs a storey with a slab under it");
    }
    AddHole(*m_storeys.back().slab, hole, where);
}

Heights
Scene::GetHeights(const Wall& wall) const
{
    const double floor = m_storeys.empty() ? 0 : m_storeys[wall.storey].elevation;
    return {floor + wall.heights.low, floor + wall.heights.high};
}

Heights
Scene::GetStoreyHeights(size_t storey) const
{
    if (m_storeys.empty())
    {
        return {};
    }
    const std::optional<Slab>& below = m_storeys[storey].slab;
    const std::optional<Slab>& above =
        storey == GetLastStorey() ? m_ceiling : m_storeys[storey + 1].slab;
    return {below ? below->heights.GetMiddle() : Heights().low,
            above ? above->heights.GetMiddle() : Heights().high};
}

size_t
Scene::FindStorey(double z) const
{
    size_t storey = 0;
    while (storey < GetLastStorey() && z >= GetStoreyHeights(storey).high)
    {
        ++storey;
    }
    return storey;
}

Scene
Scene::ExtractStorey(size_t storey) const
{
    Scene plan;
    plan.surroundings = surroundings;
    plan.lossAreas = lossAreas;
    plan.joinsLeaves = joinsLeaves;
    plan.m_materials = m_materials;
    plan.m_bounds = m_bounds;
    plan.m_outline = GetWallBounds();
    for (const Wall& wall : m_walls)
    {
        if (wall.storey == storey)
        {
            Wall& endless = plan.m_walls.emplace_back(wall);
            endless.heights = {};
            endless.storey = 0;
        }
    }
    for (const Door& door : m_doors)
    {
        if (door.leaf.storey == storey)
        {
            // Equal storeys share their trees, whatever their doors are called.
            Door& endless = plan.m_doors.emplace_back(door);
            endless.name.clear();
            endless.leaf.heights = {};
            endless.leaf.storey = 0;
        }
    }
    return plan;
}

Scene
Scene::KeepWalls(const std::vector<size_t>& kept) const
{
    std::vector<Wall> walls;
    walls.reserve(kept.size());
    for (const size_t wall : kept)
    {
        walls.push_back(m_walls[wall]);
    }
    return ReplaceWalls(std::move(walls));
}

Scene
Scene::ReplaceWalls(std::vector<Wall> walls) const
{
    Scene scene = *this;
    scene.m_outline = GetWallBounds();
    scene.m_walls = std::move(walls);
    scene.DropLostDoors();
    return scene;
}

} // namespace mrfdpf
