#include "mr-fdpf-scene-builder.h"

#include "adapters.h"
#include "formats/scene-reader.h"
#include "formats/scene-writer.h"
#include "scene/scene-checks.h"

#if MR_FDPF_HAS_BUILDINGS
#include "building-walls.h"

#include "ns3/building-list.h"
#endif

#include <fstream>

namespace ns3
{
namespace
{

using mrfdpf::OrFatalError;
using mrfdpf::Segment;

const mrfdpf::Location WHERE{"MrFdpfSceneBuilder"};

Segment
ToSegment(const Vector2D& from, const Vector2D& to)
{
    return {{from.x, from.y}, {to.x, to.y}};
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
MrFdpfSceneBuilder::AddDoor(const std::string& name,
                            const Vector2D& from,
                            const Vector2D& to,
                            double thickness,
                            const std::string& material,
                            bool open)
{
    OrFatalError([&] {
        Edit().AddDoor({name, {ToSegment(from, to)}, open}, thickness, material, WHERE);
    });
}

#if MR_FDPF_HAS_BUILDINGS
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
            mrfdpf::AddToPlan(Edit(), **each, {thickness, material, WHERE});
        }
    });
}

void
MrFdpfSceneBuilder::AddStoreys(const Building& building,
                               double thickness,
                               const std::string& material)
{
    OrFatalError([&] { mrfdpf::AddAsStoreys(Edit(), building, {thickness, material, WHERE}); });
}

void
MrFdpfSceneBuilder::AddStoreys(const Ptr<const Building>& building,
                               double thickness,
                               const std::string& material)
{
    if (!building)
    {
        NS_FATAL_ERROR("mr-fdpf: AddStoreys was given a null Building");
    }
    AddStoreys(*building, thickness, material);
}
#endif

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
MrFdpfSceneBuilder::AddSlabHole(const Vector2D& low, const Vector2D& high)
{
    OrFatalError([&] { Edit().AddSlabHole({{low.x, low.y}, {high.x, high.y}}, WHERE); });
}

void
MrFdpfSceneBuilder::SetWallTolerance(double tolerance)
{
    OrFatalError([&] { mrfdpf::CheckTolerance(tolerance, WHERE); });
    Edit().wallTolerance = tolerance;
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
