#include "formats/models/model-frame.h"

#include "formats/models/section.h"

namespace mrfdpf
{
namespace
{

Cuboid
FindModelBox(const Model& model)
{
    Element all;
    all.bodies.emplace_back();
    for (const Element& element : model.elements)
    {
        const Cuboid box = *element.FindBox();
        all.bodies[0].corners.insert(all.bodies[0].corners.end(), {box.low, box.high});
    }
    return *all.FindBox();
}

/// Walls are alike in height and unlike in length. A building is low, and stands on 0.
double
RateAsUp(const Model& model, const Cuboid& box, int axis)
{
    const double extent = box.GetSize()[axis];
    std::map<long long, double> areaBySpan;
    double total = 0;
    for (const Element& element : model.elements)
    {
        for (const Body& body : element.bodies)
        {
            for (size_t i = 0; i < body.ends.size() && extent > 0; ++i)
            {
                const std::vector<Position> face = body.GetFace(i);
                const Position normal = FindNormal(face);
                const auto [low, high] = std::minmax_element(
                    face.begin(),
                    face.end(),
                    [&](const Position& a, const Position& b) { return a[axis] < b[axis]; });
                const double area =
                    std::abs(ToUnit(normal)[axis]) < 0.05 ? normal.GetDistance({}) : 0;
                areaBySpan[std::llround(((*high)[axis] - (*low)[axis]) / extent * 200)] += area;
                total += area;
            }
        }
    }
    double commonest = 0;
    for (const auto& entry : areaBySpan)
    {
        commonest = std::max(commonest, entry.second);
    }
    const double lowness = std::clamp(std::log(box.GetSize()[3 - axis] / extent), -1.0, 1.0);
    return total > 0 ? 3 * commonest / total + lowness +
                           (std::abs(box.low[axis]) < 0.1 * extent ? 0.5 : 0)
                     : -INFINITY;
}

int
ChooseUp(const Plan& plan, const Model& model)
{
    constexpr double CLEAR_LEAD = 0.4;

    if (plan.upAxis || model.upAxis)
    {
        return plan.upAxis ? *plan.upAxis : *model.upAxis;
    }
    const Cuboid box = FindModelBox(model);
    const double lead = model.isForRadio ? -1 : RateAsUp(model, box, 2) - RateAsUp(model, box, 1);
    // Blender's exporter has y up unless it is told otherwise, and Sionna does not mind.
    if (model.isForRadio && !(box.GetSize().y > 2 && box.GetSize().y < box.GetSize().z &&
                              std::abs(box.low.y) < 0.3 && box.low.z < -1))
    {
        return 2;
    }
    if (!(std::abs(lead) > CLEAR_LEAD))
    {
        Location{plan.file}.Fail("it cannot be told which way is up. Name the file under plan: in "
                                 "a YAML scene, with up: y or up: z");
    }
    WarnOnce("up in " + plan.file,
             Concat(plan.file,
                    ": taking ",
                    lead > 0 ? "z as up" : "y as up, so that its point (x, y, z) is at (x, -z, y)",
                    "; to choose, give up: under plan: in a YAML scene"));
    return lead > 0 ? 2 : 1;
}

} // namespace

ScaleChoice
SetUpright(const Plan& plan, Model& model)
{
    if (ChooseUp(plan, model) == 1)
    {
        model.Move({{1, 0, 0}, {0, 0, 1}, {0, -1, 0}, {}});
    }
    ScaleChoice choice{plan.scale.value_or(1), plan.scale ? "the scene" : "the header"};
    if (!model.hasUnits)
    {
        const Cuboid box = FindModelBox(model);
        Drawing cuts;
        cuts.metresPerUnit = 1;
        std::vector<Shape> named;
        for (const Element& element : model.elements)
        {
            for (const double share : {0.213, 0.457})
            {
                const Shape cut{
                    CutElement(element, box.low.z + share * box.GetSize().z, INFINITY).ListLines()};
                if (element.role != Role::FURNITURE)
                {
                    cuts.shapes.push_back(cut);
                }
                if (element.role == Role::WALL && !cut.paths.empty())
                {
                    named.push_back(cut);
                }
            }
        }
        Proportions proportions(named.empty() ? cuts.shapes : named, {}, {});
        proportions.height = box.GetSize().z;
        choice = proportions.size > 0 ? ChooseScale(plan, cuts, proportions) : choice;
    }
    model.Move(SpaceMap::Scale(Position{1, 1, 1} * choice.scale));
    return choice;
}

} // namespace mrfdpf
