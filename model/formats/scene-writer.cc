#include "formats/scene-writer.h"

#include "base/text.h"
#include "scene/survey-correction.h"

#include <yaml-cpp/yaml.h>

namespace mrfdpf
{
namespace
{

void
Write(YAML::Emitter& out, const char* key, double value)
{
    out << key << FormatExactly(value);
}

void
WriteList(YAML::Emitter& out, const std::vector<double>& values)
{
    out << YAML::Flow << YAML::BeginSeq;
    for (const double value : values)
    {
        out << FormatExactly(value);
    }
    out << YAML::EndSeq;
}

void
Write(YAML::Emitter& out, const char* key, const std::vector<double>& values)
{
    WriteList(out << key, values);
}

void
WriteMaterial(YAML::Emitter& out, const Scene& scene, const Material& material)
{
    const bool adjusted = material.permittivityFactor != 1 || material.conductivityFactor != 1;
    const bool constant =
        !material.laws.empty() && std::isinf(material.laws[0].highestGhz) && material.name != "air";
    if (!adjusted && !constant && material.layers.empty())
    {
        return;
    }
    out << YAML::DoubleQuoted << material.name << YAML::Flow << YAML::BeginMap;
    if (!material.layers.empty())
    {
        out << "layers" << YAML::BeginSeq;
        for (const auto& [index, thickness] : material.layers)
        {
            out << YAML::BeginMap << "material" << YAML::DoubleQuoted
                << scene.GetMaterials()[index].name;
            Write(out, "thickness", thickness);
            out << YAML::EndMap;
        }
        out << YAML::EndSeq;
    }
    if (constant)
    {
        Write(out, "permittivity", material.laws[0].a);
        Write(out, "conductivity", material.laws[0].c);
    }
    if (adjusted)
    {
        Write(out, "permittivity_factor", material.permittivityFactor);
        Write(out, "conductivity_factor", material.conductivityFactor);
    }
    out << YAML::EndMap;
}

void
WriteMaterialName(YAML::Emitter& out, const Scene& scene, size_t material)
{
    out << "material" << YAML::DoubleQuoted << scene.GetMaterials()[material].name;
}

std::vector<double>
ListCorners(const Rectangle& area)
{
    return {area.low.x, area.low.y, area.high.x, area.high.y};
}

void
WriteAdjustment(YAML::Emitter& out, const Adjustment& adjustment)
{
    if (!adjustment.IsNone())
    {
        Write(out, "added_loss_db", adjustment.addedLossDb);
        Write(out, "permittivity_factor", adjustment.permittivityFactor);
    }
}

/// Writes the keys alone.
void
WriteWall(YAML::Emitter& out, const Scene& scene, const Wall& wall)
{
    Write(out, "from", {wall.line.from.x, wall.line.from.y});
    Write(out, "to", {wall.line.to.x, wall.line.to.y});
    Write(out, "thickness", wall.thickness);
    WriteMaterialName(out, scene, wall.material);
    for (const auto& [end, z] : {std::pair{"base", wall.heights.low}, {"top", wall.heights.high}})
    {
        if (std::isfinite(z))
        {
            Write(out, end, z);
        }
    }
    if (wall.tolerance != scene.wallTolerance)
    {
        Write(out, "tolerance", wall.tolerance);
    }
    WriteAdjustment(out, wall.adjustment);
}

void
WriteWalls(YAML::Emitter& out, const Scene& scene, size_t storey)
{
    const std::vector<Door>& doors = scene.GetDoors();
    for (const auto& [key, walls] :
         {std::pair{"walls", &scene.GetWalls()}, {"lintels", &scene.GetSpace().lintels}})
    {
        if (walls->empty() && walls != &scene.GetWalls())
        {
            continue;
        }
        out << key << YAML::BeginSeq;
        for (const Wall& wall : *walls)
        {
            const auto hasLeaf = [&](const Door& door) {
                return !door.isOpen && door.HasLeaf(wall);
            };
            if (wall.storey == storey && std::none_of(doors.begin(), doors.end(), hasLeaf))
            {
                WriteWall(out << YAML::Flow << YAML::BeginMap, scene, wall);
                out << YAML::EndMap;
            }
        }
        out << YAML::EndSeq;
    }
    if (doors.empty())
    {
        return;
    }
    out << "openings" << YAML::BeginSeq;
    for (const Door& door : doors)
    {
        if (door.leaf.storey == storey)
        {
            out << YAML::Flow << YAML::BeginMap << "name" << YAML::DoubleQuoted << door.name
                << "open" << door.isOpen;
            WriteWall(out, scene, door.leaf);
            out << YAML::EndMap;
        }
    }
    out << YAML::EndSeq;
}

/// Leaves the map open.
void
BeginSlab(YAML::Emitter& out, const Scene& scene, const Slab& slab)
{
    out << YAML::Flow << YAML::BeginMap;
    Write(out, "thickness", slab.thickness);
    WriteMaterialName(out, scene, slab.material);
    if (slab.bounds)
    {
        Write(out, "bounds", ListCorners(*slab.bounds));
    }
    if (!slab.holes.empty())
    {
        out << "holes" << YAML::BeginSeq;
        for (const Rectangle& hole : slab.holes)
        {
            WriteList(out, ListCorners(hole));
        }
        out << YAML::EndSeq;
    }
    WriteAdjustment(out, slab.adjustment);
}

void
WriteStoreys(YAML::Emitter& out, const Scene& scene)
{
    out << "floors" << YAML::BeginSeq;
    for (size_t i = 0; i < scene.GetStoreys().size(); ++i)
    {
        const auto& [elevation, slab] = scene.GetStoreys()[i];
        out << YAML::BeginMap;
        Write(out, "elevation", elevation);
        if (slab)
        {
            BeginSlab(out << "slab", scene, *slab);
            out << YAML::EndMap;
        }
        WriteWalls(out, scene, i);
        out << YAML::EndMap;
    }
    out << YAML::EndSeq;
    if (const std::optional<Slab>& ceiling = scene.GetCeiling())
    {
        BeginSlab(out << "ceiling", scene, *ceiling);
        Write(out, "elevation", ceiling->heights.low);
        out << YAML::EndMap;
    }
}

void
WriteLooseSlabs(YAML::Emitter& out, const Scene& scene)
{
    out << "slabs" << YAML::BeginSeq;
    for (const Slab& slab : scene.GetLooseSlabs())
    {
        BeginSlab(out, scene, slab);
        Write(out, "elevation", slab.heights.high);
        out << YAML::EndMap;
    }
    out << YAML::EndSeq;
}

void
WriteBounds(YAML::Emitter& out, const Rectangle& bounds, const Space& space)
{
    std::vector<double> numbers = ListCorners(bounds);
    if (space.bounds)
    {
        numbers.insert(numbers.end(), {space.bounds->low, space.bounds->high});
    }
    Write(out, "bounds", numbers);
    if (space.reflections == Space().reflections)
    {
        return;
    }
    out << "boundary" << YAML::Flow << YAML::BeginMap;
    for (size_t face = 0; face < Space::FACES.size(); ++face)
    {
        if (const std::optional<double>& reflection = space.reflections[face])
        {
            Write(out, Space::FACES[face], *reflection);
        }
    }
    out << YAML::EndMap;
}

void
WriteBoxes(YAML::Emitter& out, const Scene& scene)
{
    out << "boxes" << YAML::BeginSeq;
    for (const auto& [box, material] : scene.GetSpace().boxes)
    {
        out << YAML::Flow << YAML::BeginMap;
        Write(out, "from", {box.low.x, box.low.y, box.low.z});
        Write(out, "to", {box.high.x, box.high.y, box.high.z});
        WriteMaterialName(out, scene, material);
        out << YAML::EndMap;
    }
    out << YAML::EndSeq;
}

void
WriteLossAreas(YAML::Emitter& out, const std::vector<LossArea>& areas)
{
    out << "loss_areas" << YAML::BeginSeq;
    for (const LossArea& area : areas)
    {
        out << YAML::Flow << YAML::BeginMap;
        Write(out, "bounds", ListCorners(area.bounds));
        Write(out, "air_loss", area.airLoss);
        out << YAML::EndMap;
    }
    out << YAML::EndSeq;
}

void
WriteCorrection(YAML::Emitter& out, const SurveyCorrection& correction)
{
    out << "survey_correction" << YAML::BeginMap;
    Write(out, "noise_db", correction.noiseDb);
    Write(out, "spread_db", correction.spreadDb);
    out << "terms" << YAML::BeginSeq;
    for (const SurveyCorrection::Term& term : correction.terms)
    {
        out << YAML::Flow << YAML::BeginMap;
        Write(out, "reach", term.reach);
        Write(out, "other_reach", term.otherReach);
        Write(out, "deviation_db", term.deviationDb);
        out << YAML::EndMap;
    }
    out << YAML::EndSeq << "links" << YAML::BeginSeq;
    for (const auto& [a, b, weight] : correction.links)
    {
        WriteList(out, {a.x, a.y, a.z, b.x, b.y, b.z, weight});
    }
    out << YAML::EndSeq << YAML::EndMap;
}

} // namespace

std::string
FormatScene(const Scene& scene, const std::map<std::string, double>& offsets)
{
    YAML::Emitter out;
    out << YAML::BeginMap;
    if (const std::optional<Rectangle>& bounds = scene.GetBounds())
    {
        WriteBounds(out, *bounds, scene.GetSpace());
    }
    out << "materials" << YAML::BeginMap;
    for (const Material& material : scene.GetMaterials())
    {
        WriteMaterial(out, scene, material);
    }
    out << YAML::EndMap;
    Write(out, "wall_tolerance", scene.wallTolerance);
    if (!scene.joinsLeaves)
    {
        out << "join_leaves" << false;
    }
    out << "surroundings" << YAML::BeginMap;
    Write(out, "air_loss", scene.surroundings.airLoss);
    Write(out, "guiding", scene.surroundings.guiding);
    Write(out, "bypass_db", scene.surroundings.bypassDb);
    Write(out, "standoff", scene.surroundings.standoff);
    Write(out, "outside_db", scene.surroundings.outsideDb);
    out << YAML::EndMap;
    if (!offsets.empty())
    {
        out << "survey_offsets_dbm" << YAML::BeginSeq;
        for (const auto& [name, offset] : offsets)
        {
            out << YAML::Flow << YAML::BeginMap << "tx_id" << YAML::DoubleQuoted << name;
            Write(out, "offset", offset);
            out << YAML::EndMap;
        }
        out << YAML::EndSeq;
    }
    scene.GetStoreys().empty() ? WriteWalls(out, scene, 0) : WriteStoreys(out, scene);
    if (!scene.GetLooseSlabs().empty())
    {
        WriteLooseSlabs(out, scene);
    }
    if (!scene.GetSpace().boxes.empty())
    {
        WriteBoxes(out, scene);
    }
    if (!scene.lossAreas.empty())
    {
        WriteLossAreas(out, scene.lossAreas);
    }
    if (scene.correction)
    {
        WriteCorrection(out, *scene.correction);
    }
    out << YAML::EndMap;
    return std::string(out.c_str()) + '\n';
}

} // namespace mrfdpf
