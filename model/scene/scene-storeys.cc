// The part of Scene that stacks floor plans.

#include "scene/scene-checks.h"
#include "scene/scene.h"

namespace mrfdpf
{

Slab
Scene::MakeSlab(const SlabRecipe& recipe, const Location& where) const
{
    if (recipe.bounds)
    {
        CheckBounds(*recipe.bounds, where);
    }
    const auto [material, thickness] = CheckLayers(recipe.material, recipe.thickness, where);
    return {{}, thickness, material, recipe.bounds};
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
    m_ceiling = ceiling;
}

std::vector<Slab>
Scene::ListSlabs() const
{
    std::vector<Slab> slabs;
    for (const Storey& storey : m_storeys)
    {
        if (storey.slab)
        {
            slabs.push_back(*storey.slab);
        }
    }
    if (m_ceiling)
    {
        slabs.push_back(*m_ceiling);
    }
    return slabs;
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
    plan.m_materials = m_materials;
    plan.m_bounds = m_bounds;
    plan.m_outline = GetWallBounds();
    for (const Wall& wall : m_walls)
    {
        if (wall.storey == storey)
        {
            plan.m_walls.push_back({wall.line, wall.thickness, wall.material});
        }
    }
    return plan;
}

} // namespace mrfdpf
