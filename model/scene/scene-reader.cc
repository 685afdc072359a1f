#include "scene/scene-reader.h"

#include "scene/plan.h"
#include "scene/table.h"
#include "scene/text-file.h"
#include "scene/yaml-node.h"

namespace mrfdpf
{
namespace
{

void
ReadWallTable(const std::string& path, Scene& scene)
{
    const Table table(path, {"x1", "y1", "x2", "y2", "thickness", "material"});
    if (table.GetRows().empty())
    {
        WarnOnce("no walls in " + path, path + " has no walls, so it is free space");
    }
    for (const Table::Row& row : table.GetRows())
    {
        const Segment line{{table.GetNumber(row, "x1"), table.GetNumber(row, "y1")},
                           {table.GetNumber(row, "x2"), table.GetNumber(row, "y2")}};
        scene.AddWall(line,
                      table.GetNumber(row, "thickness"),
                      table.GetText(row, "material"),
                      table.Locate(row));
    }
}

Point
ReadPoint(const YamlNode& node)
{
    const std::vector<double> numbers = node.AsNumbers({2});
    return {numbers[0], numbers[1]};
}

/// A layered material needs no thickness.
void
ReadWall(const YamlNode& wall, Scene& scene, bool isOpening)
{
    wall.AllowKeys({"from", "to", "thickness", "material"});
    const Segment line{ReadPoint(wall.Get("from")), ReadPoint(wall.Get("to"))};
    if (isOpening)
    {
        scene.CutOpening(line, wall.GetLocation());
    }
    if (!isOpening || wall.Find("material") || wall.Find("thickness"))
    {
        const std::string material = wall.Get("material").AsText();
        const std::optional<double> own =
            wall.Find("thickness") ? std::nullopt : scene.FindOwnThickness(material);
        scene.AddWall(line,
                      own ? *own : wall.Get("thickness").AsNumber(),
                      material,
                      wall.GetLocation());
    }
}

void
ReadMaterial(const YamlNode& material, Scene& scene)
{
    material.AllowKeys(
        {"permittivity", "conductivity", "permittivity_factor", "conductivity_factor", "layers"});
    const std::string& name = material.GetKey();
    const Location& where = material.GetLocation();
    const std::optional<double> permittivityFactor = material.GetNumber("permittivity_factor");
    const std::optional<double> conductivityFactor = material.GetNumber("conductivity_factor");
    const bool adjusted = permittivityFactor || conductivityFactor;
    if (const std::optional<YamlNode> layers = material.Find("layers"))
    {
        material.AllowKeys({"layers"});
        std::vector<std::pair<std::string, double>> parts;
        for (const YamlNode& layer : layers->AsList())
        {
            layer.AllowKeys({"material", "thickness"});
            parts.emplace_back(layer.Get("material").AsText(), layer.Get("thickness").AsNumber());
        }
        scene.DefineLayers(name, parts, where);
    }
    else if (!adjusted || material.Find("permittivity") || material.Find("conductivity"))
    {
        scene.DefineMaterial(name,
                             material.Get("permittivity").AsNumber(),
                             material.GetNumber("conductivity").value_or(0),
                             where);
    }
    if (adjusted)
    {
        scene.AdjustMaterial(name,
                             permittivityFactor.value_or(1),
                             conductivityFactor.value_or(1),
                             where);
    }
}

PlanRule
ReadRule(const YamlNode& node)
{
    if (node.IsText())
    {
        return {node.GetKey(), node.AsText(), {}, node.GetLocation()};
    }
    node.AllowKeys({"material", "thickness"});
    const std::optional<YamlNode> thickness = node.Find("thickness");
    return {node.GetKey(),
            node.Get("material").AsText(),
            thickness ? std::optional(thickness->AsPositive()) : std::nullopt,
            node.GetLocation()};
}

Plan
ReadPlan(const YamlNode& node)
{
    Plan plan;
    plan.where = node.GetLocation();
    plan.file = (node.IsText() ? node : node.Get("file")).AsPath();
    if (node.IsText())
    {
        return plan;
    }
    node.AllowKeys(
        {"file", "scale", "origin", "layers", "colors", "widest", "gap", "thinnest", "smallest"});
    for (const char* key : {"layers", "colors"})
    {
        if (const std::optional<YamlNode> rules = node.Find(key))
        {
            constexpr size_t MOST_RULES = 256;
            const std::vector<YamlNode> entries = rules->AsMap();
            if (entries.empty() || entries.size() > MOST_RULES)
            {
                rules->GetLocation().Fail(key,
                                          " needs from 1 to ",
                                          MOST_RULES,
                                          " entries; a name that starts with # needs quotes");
            }
            std::transform(entries.begin(),
                           entries.end(),
                           std::back_inserter(plan.rules),
                           ReadRule);
        }
    }
    const auto length = [&](const char* key) {
        const std::optional<double> value = node.GetNumber(key);
        if (value && (*value < 0 || *value > 10))
        {
            node.Get(key).GetLocation().Fail(key, " must be from 0 to 10 m");
        }
        return value;
    };
    plan.scale = node.Find("scale") ? std::optional(node.Get("scale").AsPositive()) : std::nullopt;
    plan.origin = node.Find("origin") ? ReadPoint(node.Get("origin")) : Point{};
    plan.widest = length("widest").value_or(plan.widest);
    plan.gap = length("gap");
    plan.thinnest = length("thinnest");
    plan.smallest = length("smallest");
    return plan;
}

void
ReadYamlScene(const YamlNode& root, Scene& scene)
{
    root.AllowKeys(
        {"bounds", "materials", "walls", "plan", "openings", "surroundings", "survey_offsets_dbm"});
    if (const auto bounds = root.Find("bounds"))
    {
        const std::vector<double> numbers = bounds->AsNumbers({4, 6});
        scene.SetBounds({{numbers[0], numbers[1]}, {numbers[2], numbers[3]}},
                        bounds->GetLocation());
    }
    if (const auto materials = root.Find("materials"))
    {
        for (const YamlNode& material : materials->AsMap())
        {
            ReadMaterial(material, scene);
        }
    }
    if (const auto node = root.Find("surroundings"))
    {
        node->AllowKeys({"air_loss", "guiding", "bypass_db", "standoff"});
        scene.surroundings = {node->GetNumber("air_loss").value_or(0),
                              node->GetNumber("guiding").value_or(0),
                              node->GetNumber("bypass_db").value_or(Surroundings().bypassDb),
                              node->GetNumber("standoff").value_or(0)};
        scene.surroundings.Check(node->GetLocation());
    }
    const std::optional<YamlNode> plan = root.Find("plan");
    if (plan)
    {
        AddPlan(ReadPlan(*plan), scene);
    }
    const std::optional<YamlNode> walls = plan ? root.Find("walls") : root.Get("walls");
    if (walls && walls->IsText())
    {
        ReadWallTable(walls->AsPath(), scene);
    }
    else if (walls)
    {
        for (const YamlNode& wall : walls->AsList())
        {
            ReadWall(wall, scene, false);
        }
    }
    if (const auto openings = root.Find("openings"))
    {
        for (const YamlNode& opening : openings->AsList())
        {
            ReadWall(opening, scene, true);
        }
    }
}

std::map<std::string, std::shared_ptr<const Scene>>&
GetRegistered()
{
    static std::map<std::string, std::shared_ptr<const Scene>> registered;
    return registered;
}

} // namespace

std::string
RegisterScene(std::shared_ptr<const Scene> scene)
{
    std::string name = Concat("<scene-", GetRegistered().size() + 1, '>');
    GetRegistered()[name] = std::move(scene);
    return name;
}

Scene
ReadScene(const std::string& path)
{
    if (GetRegistered().count(path) > 0)
    {
        return *GetRegistered()[path];
    }
    const std::string extension = GetExtension(path);
    const bool isYaml = extension == ".yaml" || extension == ".yml" || extension == ".json";
    const std::optional<YamlNode> root =
        isYaml ? std::optional(YamlNode::Load(path)) : std::nullopt;
    Scene scene;
    if (root ? root->Find("image").has_value() : IsDrawingFile(path))
    {
        Plan plan;
        plan.where.file = plan.file = path;
        AddPlan(plan, scene);
    }
    else if (root)
    {
        ReadYamlScene(*root, scene);
    }
    else
    {
        ReadWallTable(path, scene);
    }
    return scene;
}

} // namespace mrfdpf
