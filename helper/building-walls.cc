#include "building-walls.h"

#include "ns3/mr-fdpf-ns3-version.h"

#if MR_FDPF_HAS_BUILDINGS

#include "ns3/building.h"

namespace mrfdpf
{
namespace
{

using ns3::Building;

constexpr double SLAB_THICKNESS = 0.2;

/// With windows, each room has glass in the middle half of its part of the wall.
void
AddOuterWall(Scene& scene,
             const Segment& side,
             int rooms,
             Building::ExtWallsType_t type,
             const Heights& heights,
             const Location& where)
{
    const auto [thickness, material] = type == Building::Wood          ? std::pair(0.15, "wood")
                                       : type == Building::StoneBlocks ? std::pair(0.4, "brick")
                                                                       : std::pair(0.2, "concrete");
    scene.AddWall(side, thickness, material, where, heights);
    const Point room = (side.to - side.from) * (1.0 / rooms);
    for (int i = 0; i < rooms && type == Building::ConcreteWithWindows; ++i)
    {
        const Segment window{side.from + room * (i + 0.25), side.from + room * (i + 0.75)};
        scene.CutOpening(window, where);
        scene.AddWall(window, 0.006, "glass", where, heights);
    }
}

void
AddRooms(Scene& scene,
         const Building& building,
         const Partitions& partitions,
         const Heights& heights)
{
    const ns3::Box box = building.GetBoundaries();
    const Point low{box.xMin, box.yMin};
    const std::array<Point, 2> sides{{{box.xMax - box.xMin, 0}, {0, box.yMax - box.yMin}}};
    const std::array<int, 2> rooms{std::max<int>(1, building.GetNRoomsX()),
                                   std::max<int>(1, building.GetNRoomsY())};
    for (const int axis : {0, 1})
    {
        for (int i = 0; i <= rooms[axis]; ++i)
        {
            const Point start = low + sides[axis] * (1.0 * i / rooms[axis]);
            const Segment line{start, start + sides[1 - axis]};
            i % rooms[axis] == 0 ? AddOuterWall(scene,
                                                line,
                                                rooms[1 - axis],
                                                building.GetExtWallsType(),
                                                heights,
                                                partitions.where)
                                 : scene.AddWall(line,
                                                 partitions.thickness,
                                                 partitions.material,
                                                 partitions.where,
                                                 heights);
        }
    }
}

SlabRecipe
DescribeSlab(const ns3::Box& box)
{
    return {SLAB_THICKNESS, "concrete", Rectangle{{box.xMin, box.yMin}, {box.xMax, box.yMax}}};
}

std::vector<double>
ListElevations(const Building& building)
{
    const ns3::Box box = building.GetBoundaries();
    const int floors = std::max<int>(1, building.GetNFloors());
    std::vector<double> elevations(floors);
    for (int floor = 0; floor < floors; ++floor)
    {
        elevations[floor] = box.zMin + (box.zMax - box.zMin) * floor / floors;
    }
    return elevations;
}

/// Adds the rooms up to the roof. That lies above zMax, where ns-3 counts a node as still indoors.
void
AddTopRooms(Scene& scene, const Building& building, const Partitions& partitions)
{
    const ns3::Box box = building.GetBoundaries();
    const double floor = scene.GetStoreys().empty() ? 0 : scene.GetStoreys().back().elevation;
    const bool hasHeight = box.zMax > std::max(box.zMin, floor);
    AddRooms(scene, building, partitions, {-INFINITY, hasHeight ? box.zMax - floor : INFINITY});
    if (hasHeight)
    {
        scene.AddSlab(box.zMax + SLAB_THICKNESS, DescribeSlab(box), partitions.where);
    }
}

} // namespace

void
AddToPlan(Scene& scene, const Building& building, const Partitions& partitions)
{
    const ns3::Box box = building.GetBoundaries();
    if (!scene.GetStoreys().empty())
    {
        AddRooms(scene, building, partitions, {}); // The script has its own floors
        return;
    }
    AddTopRooms(scene, building, partitions);
    for (const double elevation :
         box.zMax > box.zMin ? ListElevations(building) : std::vector<double>{})
    {
        scene.AddSlab(elevation, DescribeSlab(box), partitions.where);
    }
}

void
AddAsStoreys(Scene& scene, const Building& building, const Partitions& partitions)
{
    const ns3::Box box = building.GetBoundaries();
    const SlabRecipe slab = DescribeSlab(box);
    const std::vector<Storey>& storeys = scene.GetStoreys();
    const Rectangle walls = scene.GetWallBounds();
    const bool isOnTop = !storeys.empty() && !scene.GetCeiling() &&
                         box.zMin - SLAB_THICKNESS > storeys.back().elevation &&
                         walls.Contains((slab.bounds->low + slab.bounds->high) * 0.5);
    if (!isOnTop && (!storeys.empty() || !scene.GetLooseSlabs().empty()))
    {
        scene.MergeStoreys();
        AddToPlan(scene, building, partitions);
        return;
    }
    const std::vector<double> elevations = ListElevations(building);
    for (const double& elevation : elevations)
    {
        scene.AddStorey(elevation, slab, partitions.where);
        &elevation == &elevations.back() ? AddTopRooms(scene, building, partitions)
                                         : AddRooms(scene, building, partitions, {});
    }
}

} // namespace mrfdpf

#endif
