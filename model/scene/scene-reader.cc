#include "scene/scene-reader.h"

#include "scene/table.h"
#include "scene/text-file.h"
#include "scene/yaml-node.h"

#include <filesystem>

namespace mrfdpf
{
namespace
{

void
ReadWallTable(const std::string& path, Scene& scene)
{
    const Table table(path, {"x1", "y1", "x2", "y2", "thickness", "material"});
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

/// @return the path that a node names, which must exist
std::string
ReadPath(const YamlNode& node)
{
    std::string path = ResolvePath(node.AsText(), node.GetLocation().file);
    std::error_code error;
    if (!std::filesystem::exists(path, error))
    {
        node.GetLocation().Fail("cannot open ", path, ": No such file or directory");
    }
    return path;
}

void
ReadWalls(const YamlNode& walls, Scene& scene)
{
    if (walls.IsText())
    {
        ReadWallTable(ReadPath(walls), scene);
        return;
    }
    for (const YamlNode& wall : walls.AsList())
    {
        wall.AllowKeys({"from", "to", "thickness", "material"});
        const Segment line{ReadPoint(wall.Get("from")), ReadPoint(wall.Get("to"))};
        const double thickness = wall.Get("thickness").AsNumber();
        scene.AddWall(line, thickness, wall.Get("material").AsText(), wall.GetLocation());
    }
}

void
ReadMaterials(const YamlNode& materials, Scene& scene)
{
    for (const YamlNode& material : materials.AsMap())
    {
        material.AllowKeys({"permittivity", "conductivity"});
        const std::optional<YamlNode> conductivity = material.Find("conductivity");
        scene.DefineMaterial(material.GetKey(),
                             material.Get("permittivity").AsNumber(),
                             conductivity ? conductivity->AsNumber() : 0,
                             material.GetLocation());
    }
}

void
ReadYamlScene(const std::string& path, Scene& scene)
{
    const YamlNode root = YamlNode::Load(path);
    root.AllowKeys({"bounds", "materials", "walls"});
    if (const auto bounds = root.Find("bounds"))
    {
        const std::vector<double> numbers = bounds->AsNumbers({4, 6});
        scene.SetBounds({{numbers[0], numbers[1]}, {numbers[2], numbers[3]}},
                        bounds->GetLocation());
    }
    if (const auto materials = root.Find("materials"))
    {
        ReadMaterials(*materials, scene);
    }
    ReadWalls(root.Get("walls"), scene);
}

} // namespace

Scene
ReadScene(const std::string& path)
{
    const std::string extension = NormalizeName(std::filesystem::path(path).extension());
    Scene scene;
    if (extension == ".yaml" || extension == ".yml" || extension == ".json")
    {
        ReadYamlScene(path, scene);
    }
    else
    {
        ReadWallTable(path, scene);
    }
    return scene;
}

} // namespace mrfdpf
