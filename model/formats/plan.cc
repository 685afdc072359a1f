#include "formats/plan.h"

#include "formats/text-file.h"

namespace mrfdpf
{

void
Plan::AddWall(const Segment& line, double thickness, const PlanRule& rule, Scene& scene) const
{
    constexpr double SHORTEST = 1e-4;
    if (line.GetLength() >= SHORTEST)
    {
        scene.AddWall({line.from + origin, line.to + origin},
                      scene.FindOwnThickness(rule.material).value_or(thickness),
                      rule.material,
                      rule.where);
    }
}

bool
IsDrawingFile(const std::string& path)
{
    const std::vector<std::string>
        known{".dxf", ".dwg", ".svg", ".png", ".pgm", ".jpg", ".jpeg", ".pdf"};
    return std::count(known.begin(), known.end(), GetExtension(path)) > 0;
}

void
AddPlan(const Plan& plan, Scene& scene)
{
    const size_t before = scene.GetWalls().size();
    const std::string extension = GetExtension(plan.file);
    if (extension == ".dxf" || extension == ".dwg")
    {
        AddVectorPlan(plan, ReadDxf(plan.file), scene);
    }
    else if (extension == ".svg")
    {
        AddVectorPlan(plan, ReadSvg(plan.file), scene);
    }
    else if (extension == ".yaml" || extension == ".yml")
    {
        AddRosMap(plan, scene);
    }
    else
    {
        AddImagePlan(plan, scene);
    }
    if (scene.GetWalls().size() == before)
    {
        plan.where.Fail("no wall was found in ", plan.file);
    }
}

} // namespace mrfdpf
