#include "volume/grid/solids.h"

#include "engine/slab-fit.h"
#include "scene/wall-joints.h"

namespace mrfdpf
{
namespace
{

Heights
FindHeights(const Scene& scene, const Wall& wall)
{
    return scene.GetStoreyHeights(wall.storey).Meet(scene.GetHeights(wall));
}

std::vector<Wall>
ListWallsAndLintels(const Scene& scene)
{
    std::vector<Wall> walls = scene.GetWalls();
    walls.insert(walls.end(), scene.GetSpace().lintels.begin(), scene.GetSpace().lintels.end());
    return walls;
}

Solid
MakeWall(const Scene& scene, const Wall& wall, double frequency, double cellSize)
{
    const Rectangle around = Rectangle::Around(wall.line);
    const Point size = around.GetSize();
    Solid solid{Solid::Sort::WALL,
                Cuboid::Extrude(around, FindHeights(scene, wall)),
                size.x < size.y ? 0 : 1,
                {},
                scene.GetLayers(wall, frequency),
                scene.GetMaterials()[wall.material].name};
    if (std::min(size.x, size.y) > 0.1 * cellSize)
    {
        solid.slant = wall.line;
        solid.box = Cuboid::Extrude(around.Grown(wall.thickness / 2), FindHeights(scene, wall));
        return solid;
    }
    const double middle = (solid.box.low[solid.normal] + solid.box.high[solid.normal]) / 2;
    solid.box.low[solid.normal] = middle - wall.thickness / 2;
    solid.box.high[solid.normal] = middle + wall.thickness / 2;
    return solid;
}

/// A thinner sheet would need a medium so dense that it rings. Metal needs no medium.
void
Thicken(Solid& solid, double frequency, double cellSize)
{
    const bool isMetal = IsConductor(SolveSlab(solid.layers, frequency, 0));
    const double missing = (isMetal ? 0.05 : 0.85) * cellSize - solid.GetThickness();
    if (missing > 0 && !solid.slant)
    {
        solid.box.low[solid.normal] -= missing / 2;
        solid.box.high[solid.normal] += missing / 2;
    }
}

Heights
FindHeightsInUse(const Scene& scene)
{
    constexpr double USUAL_STOREY = 3;
    const std::vector<Storey>& storeys = scene.GetStoreys();
    const double topFloor = storeys.empty() ? 0 : storeys.back().elevation;
    Heights used{storeys.empty() ? 0 : storeys.front().elevation, topFloor};
    bool isOpen = scene.GetWalls().empty();
    const auto include = [&](const Heights& heights) {
        used.low = std::min(used.low, std::isinf(heights.low) ? used.low : heights.low);
        used.high = std::max(used.high, std::isinf(heights.high) ? used.high : heights.high);
        isOpen = isOpen || std::isinf(heights.high);
    };
    for (const Wall& wall : ListWallsAndLintels(scene))
    {
        include(FindHeights(scene, wall));
    }
    for (const Slab& slab : scene.ListSlabs())
    {
        include(slab.heights);
    }
    for (const FilledBox& filled : scene.GetSpace().boxes)
    {
        include({filled.box.low.z, filled.box.high.z});
    }
    if (isOpen && !scene.GetCeiling())
    {
        used.high = std::max(used.high, topFloor + USUAL_STOREY);
        WarnOnce(
            "no ceiling",
            Concat("the scene has no ceiling and no bounds in z, so the 3D engine solves from z = ",
                   used.low,
                   " to ",
                   used.high,
                   " m, and is open beyond"));
    }
    return used;
}

/// @return rectangles that cover a slab, and none of its holes
std::vector<Rectangle>
ListSolidParts(const Slab& slab)
{
    std::vector<Rectangle> parts{slab.bounds.value_or(Rectangle{}.Grown(INFINITY))};
    for (const Rectangle& hole : slab.holes)
    {
        std::vector<Rectangle> left;
        for (const auto& [low, high] : parts)
        {
            const Point from{std::clamp(hole.low.x, low.x, high.x),
                             std::clamp(hole.low.y, low.y, high.y)};
            const Point to{std::clamp(hole.high.x, low.x, high.x),
                           std::clamp(hole.high.y, low.y, high.y)};
            for (const Rectangle& part : {Rectangle{low, {from.x, high.y}},
                                          Rectangle{{to.x, low.y}, high},
                                          Rectangle{{from.x, low.y}, {to.x, from.y}},
                                          Rectangle{{from.x, to.y}, {to.x, high.y}}})
            {
                if (part.low.x < part.high.x && part.low.y < part.high.y)
                {
                    left.push_back(part);
                }
            }
        }
        parts = std::move(left);
    }
    return parts;
}

} // namespace

double
Solid::GetThickness() const
{
    return SumThickness(layers);
}

double
Solid::GetSlope() const
{
    const Point direction = slant.value().GetDirection();
    return std::abs(normal == 1 ? direction.y / direction.x : direction.x / direction.y);
}

bool
Solid::Parts(const Position& a, const Position& b) const
{
    if (slant)
    {
        return box.Clip(a, b) && slant->Crosses({a.InPlan(), b.InPlan()});
    }
    Cuboid middle = box;
    middle.low[normal] = middle.high[normal] = (box.low[normal] + box.high[normal]) / 2;
    return middle.Clip(a, b).has_value();
}

Cuboid
FindExtent(const Scene& scene)
{
    const Space& space = scene.GetSpace();
    if (space.bounds && !(space.bounds->low < space.bounds->high))
    {
        throw InputError("bounds must be [x0, y0, x1, y1, z0, z1] with z0 < z1");
    }
    std::optional<Rectangle> area = scene.GetBounds();
    if (!area && !scene.GetWalls().empty())
    {
        area = scene.GetWallBounds();
    }
    for (size_t i = 0; i < space.boxes.size() && !scene.GetBounds(); ++i)
    {
        const Rectangle base = space.boxes[i].box.InPlan();
        area = area.value_or(base).Including(base.low).Including(base.high);
    }
    if (!area)
    {
        throw InputError("the 3D engine needs walls, boxes or bounds, to know what to solve");
    }
    return Cuboid::Extrude(*area, space.bounds ? *space.bounds : FindHeightsInUse(scene));
}

std::vector<Solid>
ListSolids(const Scene& scene, double frequency, double cellSize)
{
    constexpr double PAST_THE_GRID = 10; // Metres, and cells on top: more than any margin
    const Cuboid extent = FindExtent(scene);
    std::vector<std::vector<Wall>> byStorey(std::max<size_t>(scene.GetStoreys().size(), 1));
    for (const Wall& wall : ListWallsAndLintels(scene))
    {
        byStorey[wall.storey].push_back(wall);
    }
    std::vector<Solid> solids;
    for (const std::vector<Wall>& walls : byStorey)
    {
        const Rectangle whole = extent.InPlan().Grown(PAST_THE_GRID * (1 + cellSize));
        for (const Wall& wall : JoinWalls(walls, scene.GetBounds(), whole).walls)
        {
            if (!FindHeights(scene, wall).IsEmpty())
            {
                solids.push_back(MakeWall(scene, wall, frequency, cellSize));
            }
        }
    }
    for (const Slab& slab : scene.ListSlabs())
    {
        if (scene.GetMaterials()[slab.material].name != "air")
        {
            for (const Rectangle& part : ListSolidParts(slab))
            {
                solids.push_back({Solid::Sort::SLAB,
                                  Cuboid::Extrude(part, slab.heights),
                                  2,
                                  {},
                                  scene.GetLayers(slab, frequency),
                                  scene.GetMaterials()[slab.material].name});
            }
        }
    }
    for (const auto& [box, material] : scene.GetSpace().boxes)
    {
        const Position size = box.GetSize();
        const int thinnest = size.z <= std::min(size.x, size.y) ? 2 : size.y <= size.x ? 1 : 0;
        solids.push_back({Solid::Sort::BOX,
                          box,
                          thinnest,
                          {},
                          scene.GetLayers(material, size[thinnest], frequency),
                          scene.GetMaterials()[material].name});
    }
    for (Solid& solid : solids)
    {
        Thicken(solid, frequency, cellSize);
    }
    const Position slack = Position{1, 1, 1} * 1e-6;
    const auto isOutside = [&](const Solid& solid) {
        return !solid.box.Touches({extent.low - slack, extent.high + slack});
    };
    solids.erase(std::remove_if(solids.begin(), solids.end(), isOutside), solids.end());
    return solids;
}

} // namespace mrfdpf
