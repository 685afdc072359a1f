#include "scene/scene-writer.h"

#include "scene/text-file.h"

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
Write(YAML::Emitter& out, const char* key, const std::vector<double>& values)
{
    out << key << YAML::Flow << YAML::BeginSeq;
    for (const double value : values)
    {
        out << FormatExactly(value);
    }
    out << YAML::EndSeq;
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

} // namespace

std::string
FormatScene(const Scene& scene, const std::map<std::string, double>& offsets)
{
    YAML::Emitter out;
    out << YAML::BeginMap;
    if (const std::optional<Rectangle>& bounds = scene.GetBounds())
    {
        Write(out, "bounds", {bounds->low.x, bounds->low.y, bounds->high.x, bounds->high.y});
    }
    out << "materials" << YAML::BeginMap;
    for (const Material& material : scene.GetMaterials())
    {
        WriteMaterial(out, scene, material);
    }
    out << YAML::EndMap << "surroundings" << YAML::BeginMap;
    Write(out, "air_loss", scene.surroundings.airLoss);
    Write(out, "guiding", scene.surroundings.guiding);
    Write(out, "bypass_db", scene.surroundings.bypassDb);
    Write(out, "standoff", scene.surroundings.standoff);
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
    out << "walls" << YAML::BeginSeq;
    for (const auto& [line, thickness, material] : scene.GetWalls())
    {
        out << YAML::Flow << YAML::BeginMap;
        Write(out, "from", {line.from.x, line.from.y});
        Write(out, "to", {line.to.x, line.to.y});
        Write(out, "thickness", thickness);
        out << "material" << YAML::DoubleQuoted << scene.GetMaterials()[material].name
            << YAML::EndMap;
    }
    out << YAML::EndSeq << YAML::EndMap;
    return std::string(out.c_str()) + '\n';
}

} // namespace mrfdpf
