#include "mr-fdpf-scene-builder.h"

#include "adapters.h"
#include "formats/scene-reader.h"
#include "formats/scene-writer.h"

#include "ns3/building-list.h"
#include "ns3/building.h"

#include <fstream>

namespace ns3
{
namespace
{

using mrfdpf::OrFatalError;
using mrfdpf::Point;
using mrfdpf::Segment;

const mrfdpf::Location WHERE{"MrFdpfSceneBuilder"};

Segment
ToSegment(const Vector2D& from, const Vector2D& to)
{
    return {{from.x, from.y}, {to.x, to.y}};
}

/// With windows, each room has glass in the middle half of its part of the wall.
void
AddOuterWall(mrfdpf::Scene& scene, const Segment& side, int rooms, Building::ExtWallsType_t type)
{
    const auto [thickness, material] = type == Building::Wood          ? std::pair(0.15, "wood")
                                       : type == Building::StoneBlocks ? std::pair(0.4, "brick")
                                                                       : std::pair(0.2, "concrete");
    scene.AddWall(side, thickness, material, WHERE);
    const Point room = (side.to - side.from) * (1.0 / rooms);
    for (int i = 0; i < rooms && type == Building::ConcreteWithWindows; ++i)
    {
        const Segment window{side.from + room * (i + 0.25), side.from + room * (i + 0.75)};
        scene.CutOpening(window, WHERE);
        scene.AddWall(window, 0.006, "glass", WHERE);
    }
}

void
AddRooms(mrfdpf::Scene& scene,
         const Building& building,
         double thickness,
         const std::string& material)
{
    const Box box = building.GetBoundaries();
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
            i % rooms[axis] == 0
                ? AddOuterWall(scene, line, rooms[1 - axis], building.GetExtWallsType())
                : scene.AddWall(line, thickness, material, WHERE);
        }
    }
}

} // namespace

MrFdpfSceneBuilder::MrFdpfSceneBuilder()
    : m_scene(std::make_shared<mrfdpf::Scene>())
{
}

MrFdpfSceneBuilder::MrFdpfSceneBuilder(const std::string& path)
    : m_scene(
          OrFatalError([&] { return std::make_shared<mrfdpf::Scene>(mrfdpf::ReadScene(path)); }))
{
}

mrfdpf::Scene&
MrFdpfSceneBuilder::Edit()
{
    if (m_scene.use_count() > 1)
    {
        m_scene = std::make_shared<mrfdpf::Scene>(*m_scene);
    }
    return *m_scene;
}

void
MrFdpfSceneBuilder::DefineMaterial(const std::string& name,
                                   double permittivity,
                                   double conductivity)
{
    OrFatalError([&] { Edit().DefineMaterial(name, permittivity, conductivity, WHERE); });
}

void
MrFdpfSceneBuilder::DefineLayers(const std::string& name,
                                 const std::vector<std::pair<std::string, double>>& layers)
{
    OrFatalError([&] { Edit().DefineLayers(name, layers, WHERE); });
}

void
MrFdpfSceneBuilder::AddWall(const Vector2D& from,
                            const Vector2D& to,
                            double thickness,
                            const std::string& material)
{
    OrFatalError([&] { Edit().AddWall(ToSegment(from, to), thickness, material, WHERE); });
}

void
MrFdpfSceneBuilder::AddWall(const Vector2D& from,
                            const Vector2D& to,
                            double thickness,
                            const std::string& material,
                            double height)
{
    OrFatalError([&] {
        Edit().AddWall(ToSegment(from, to), thickness, material, WHERE, {-INFINITY, height});
    });
}

void
MrFdpfSceneBuilder::AddOpening(const Vector2D& from, const Vector2D& to)
{
    OrFatalError([&] { Edit().CutOpening(ToSegment(from, to), WHERE); });
}

void
MrFdpfSceneBuilder::AddBuildings(double thickness, const std::string& material)
{
    OrFatalError([&] {
        if (BuildingList::GetNBuildings() == 0)
        {
            WHERE.Fail("BuildingList is empty");
        }
        for (auto each = BuildingList::Begin(); each != BuildingList::End(); ++each)
        {
            const Building& building = **each;
            AddRooms(Edit(), building, thickness, material);
            if (building.GetNFloors() > 1)
            {
                mrfdpf::WarnOnce("storeys",
                                 "a building has several floors; all nodes are solved as if on "
                                 "one. AddStoreys() keeps them apart");
            }
        }
    });
}

void
MrFdpfSceneBuilder::AddStoreys(const Building& building,
                               double thickness,
                               const std::string& material)
{
    const Box box = building.GetBoundaries();
    const int floors = std::max<int>(1, building.GetNFloors());
    for (int floor = 0; floor < floors; ++floor)
    {
        AddStorey(box.zMin + (box.zMax - box.zMin) * floor / floors, 0.2, "concrete");
        OrFatalError([&] { AddRooms(Edit(), building, thickness, material); });
    }
}

void
MrFdpfSceneBuilder::AddStorey(double elevation,
                              double slabThickness,
                              const std::string& slabMaterial)
{
    OrFatalError([&] {
        Edit().AddStorey(elevation, mrfdpf::SlabRecipe{slabThickness, slabMaterial, {}}, WHERE);
    });
}

void
MrFdpfSceneBuilder::SetCeiling(double elevation, double thickness, const std::string& material)
{
    OrFatalError([&] { Edit().SetCeiling(elevation, {thickness, material, {}}, WHERE); });
}

void
MrFdpfSceneBuilder::AddBox(const Vector& from, const Vector& to, const std::string& material)
{
    OrFatalError([&] {
        Edit().AddBox({mrfdpf::ToPosition(from), mrfdpf::ToPosition(to)}, material, WHERE);
    });
}

void
MrFdpfSceneBuilder::SetVolume(const Vector& low, const Vector& high)
{
    OrFatalError([&] {
        Edit().SetBounds({{low.x, low.y}, {high.x, high.y}}, WHERE, mrfdpf::Heights{low.z, high.z});
    });
}

void
MrFdpfSceneBuilder::SetBounds(const Vector2D& low, const Vector2D& high)
{
    OrFatalError([&] { Edit().SetBounds({{low.x, low.y}, {high.x, high.y}}, WHERE); });
}

std::string
MrFdpfSceneBuilder::Register() const
{
    return mrfdpf::RegisterScene(m_scene);
}

void
MrFdpfSceneBuilder::Save(const std::string& path) const
{
    if (!(std::ofstream(path) << FormatScene(*m_scene) << std::flush))
    {
        NS_FATAL_ERROR("mr-fdpf: cannot write " << path);
    }
}

} // namespace ns3
