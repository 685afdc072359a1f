#include "formats/yaml-scene.h"

#include "formats/plan-reader.h"
#include "formats/wall-table.h"
#include "formats/yaml-calibration.h"
#include "formats/yaml-geometry.h"
#include "formats/yaml-plan.h"
#include "scene/scene-checks.h"

#include <map>

namespace mrfdpf
{
namespace
{

/// A layered material needs no thickness.
double
ReadThickness(const YamlNode& node, const Scene& scene)
{
    const std::optional<double> own = node.Find("thickness")
                                          ? std::nullopt
                                          : scene.FindOwnThickness(node.Get("material").AsText());
    return own ? *own : node.Get("thickness").AsNumber();
}

Heights
ReadHeights(const YamlNode& wall)
{
    const std::optional<double> base = wall.GetNumber("base");
    const std::optional<YamlNode> height = wall.Find("height");
    if (height && wall.Find("top"))
    {
        wall.GetLocation().Fail("give height or top, not both");
    }
    return {base.value_or(-INFINITY),
            height ? base.value_or(0) + height->AsPositive()
                   : wall.GetNumber("top").value_or(INFINITY)};
}

void
ReadWall(const YamlNode& wall, Scene& scene, const std::string& list)
{
    const bool isOpening = list == "openings";
    std::vector<std::string> keys{"from",
                                  "to",
                                  "thickness",
                                  "material",
                                  "base",
                                  "height",
                                  "top",
                                  "tolerance",
                                  "added_loss_db",
                                  "permittivity_factor"};
    if (isOpening)
    {
        keys.insert(keys.end(), {"name", "open"});
    }
    wall.AllowKeys(keys);
    const Location& where = wall.GetLocation();
    const Segment line{ReadPoint(wall.Get("from")), ReadPoint(wall.Get("to"))};
    const Heights heights = ReadHeights(wall);
    const WallOptions options{wall.GetNumber("tolerance"), ReadAdjustment(wall), list != "lintels"};
    const bool isOpen = wall.Find("open") && wall.Get("open").AsSwitch();
    if (const std::optional<YamlNode> name = wall.Find("name"))
    {
        if (!wall.Find("material"))
        {
            where.Fail(
                "an opening with a name can be shut, so its leaf needs a material and a thickness");
        }
        scene.AddDoor({name->AsText(), {line, 0, 0, heights}, isOpen},
                      ReadThickness(wall, scene),
                      wall.Get("material").AsText(),
                      where,
                      options);
        return;
    }
    if (isOpening)
    {
        scene.CutOpening(line, where, heights);
    }
    if (!isOpening ||
        (!isOpen && (wall.Find("material") || wall.Find("thickness") || wall.Find("open"))))
    {
        const std::string material = wall.Get("material").AsText();
        scene.AddWall(line, ReadThickness(wall, scene), material, where, heights, options);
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

void
ReadWalls(const YamlNode& node, Scene& scene)
{
    if (const std::optional<YamlNode> plan = node.Find("plan"))
    {
        AddPlan(ReadPlan(*plan), scene);
    }
    for (const std::string key : {"walls", "openings", "lintels"})
    {
        const std::optional<YamlNode> list = node.Find(key);
        if (list && list->IsText() && key == "walls")
        {
            ReadWallTable(list->AsPath(), scene);
        }
        else if (list)
        {
            for (const YamlNode& wall : list->AsList())
            {
                ReadWall(wall, scene, key);
            }
        }
    }
}

SlabRecipe
ReadSlab(const YamlNode& node, const Scene& scene, std::vector<std::string> keys = {})
{
    keys.insert(
        keys.end(),
        {"thickness", "material", "bounds", "holes", "added_loss_db", "permittivity_factor"});
    node.AllowKeys(keys);
    const std::optional<YamlNode> bounds = node.Find("bounds");
    SlabRecipe slab{ReadThickness(node, scene),
                    node.Get("material").AsText(),
                    bounds ? std::optional(ReadRectangle(bounds->AsNumbers({4}))) : std::nullopt,
                    {},
                    ReadAdjustment(node)};
    if (const std::optional<YamlNode> holes = node.Find("holes"))
    {
        for (const YamlNode& hole : holes->AsList())
        {
            slab.holes.push_back(ReadRectangle(hole.AsNumbers({4})));
        }
    }
    return slab;
}

void
ReadFloors(const YamlNode& root, Scene& scene)
{
    const YamlNode list = root.Get("floors");
    for (const std::string key : {"walls", "plan", "openings", "lintels", "floor"})
    {
        const std::optional<YamlNode> stray = root.Find(key);
        // An empty list of walls says nothing, and is a habit from plain scenes.
        if (stray && (key != "walls" || stray->IsText() || !stray->AsList().empty()))
        {
            stray->GetLocation().Fail(key, " cannot stand beside floors; each floor has its own");
        }
    }
    const std::vector<YamlNode> floors = list.AsList();
    if (floors.empty())
    {
        list.GetLocation().Fail("floors needs at least one entry");
    }
    std::multimap<double, YamlNode> fromLowest;
    for (const YamlNode& floor : floors)
    {
        floor.AllowKeys({"elevation", "slab", "walls", "plan", "openings", "lintels", "name"});
        fromLowest.emplace(floor.Get("elevation").AsNumber(), floor);
    }
    for (const auto& [elevation, floor] : fromLowest)
    {
        const std::optional<YamlNode> slab = floor.Find("slab");
        scene.AddStorey(elevation,
                        slab ? std::optional(ReadSlab(*slab, scene)) : std::nullopt,
                        floor.GetLocation());
        ReadWalls(floor, scene);
    }
}

void
ReadBounds(const YamlNode& root, Scene& scene)
{
    if (const auto bounds = root.Find("bounds"))
    {
        const std::vector<double> numbers = bounds->AsNumbers({4, 6});
        scene.SetBounds(ReadRectangle(numbers),
                        bounds->GetLocation(),
                        numbers.size() == 6 ? std::optional(Heights{numbers[4], numbers[5]})
                                            : std::nullopt);
    }
    if (const auto boundary = root.Find("boundary"))
    {
        const std::vector<std::string> faces(Space::FACES.begin(), Space::FACES.end());
        if (!boundary->IsText())
        {
            boundary->AllowKeys(faces);
        }
        for (int face = 0; face < static_cast<int>(faces.size()); ++face)
        {
            if (const auto value = boundary->IsText() ? boundary : boundary->Find(faces[face]))
            {
                scene.SetReflection(face, value->AsNumber(), value->GetLocation());
            }
        }
    }
}

void
ReadBox(const YamlNode& box, Scene& scene)
{
    box.AllowKeys({"from", "to", "material"});
    const std::vector<double> from = box.Get("from").AsNumbers({3});
    const std::vector<double> to = box.Get("to").AsNumbers({3});
    scene.AddBox({{from[0], from[1], from[2]}, {to[0], to[1], to[2]}},
                 box.Get("material").AsText(),
                 box.GetLocation());
}

} // namespace

void
ReadYamlScene(const YamlNode& root, Scene& scene)
{
    root.AllowKeys({"bounds",
                    "boundary",
                    "materials",
                    "walls",
                    "plan",
                    "openings",
                    "lintels",
                    "floor",
                    "floors",
                    "ceiling",
                    "slabs",
                    "boxes",
                    "wall_tolerance",
                    "join_leaves",
                    "surroundings",
                    "loss_areas",
                    "survey_correction",
                    "survey_offsets_dbm"});
    ReadBounds(root, scene);
    if (const auto materials = root.Find("materials"))
    {
        for (const YamlNode& material : materials->AsMap())
        {
            ReadMaterial(material, scene);
        }
    }
    ReadCalibration(root, scene);
    if (const auto tolerance = root.Find("wall_tolerance"))
    {
        scene.wallTolerance = tolerance->AsNumber();
        CheckTolerance(scene.wallTolerance, tolerance->GetLocation());
    }
    if (const auto joins = root.Find("join_leaves"))
    {
        scene.joinsLeaves = joins->AsSwitch();
    }
    if (root.Find("floors"))
    {
        ReadFloors(root, scene);
    }
    else
    {
        if (const auto floor = root.Find("floor"))
        {
            const SlabRecipe slab = ReadSlab(*floor, scene, {"elevation"});
            scene.AddStorey(floor->GetNumber("elevation").value_or(0), slab, floor->GetLocation());
        }
        if (!root.Find("plan") && !root.Find("floor") && !root.Find("ceiling") &&
            !root.Find("slabs") && !root.Find("boxes"))
        {
            root.Get(
                "walls"); // Fails with the usual message if the scene would be empty by mistake
        }
        ReadWalls(root, scene);
    }
    if (const auto ceiling = root.Find("ceiling"))
    {
        const SlabRecipe slab = ReadSlab(*ceiling, scene, {"elevation"});
        scene.SetCeiling(ceiling->Get("elevation").AsNumber(), slab, ceiling->GetLocation());
    }
    if (const auto slabs = root.Find("slabs"))
    {
        for (const YamlNode& node : slabs->AsList())
        {
            const SlabRecipe slab = ReadSlab(node, scene, {"elevation"});
            scene.AddSlab(node.Get("elevation").AsNumber(), slab, node.GetLocation());
        }
    }
    if (const auto boxes = root.Find("boxes"))
    {
        for (const YamlNode& box : boxes->AsList())
        {
            ReadBox(box, scene);
        }
    }
}

} // namespace mrfdpf
