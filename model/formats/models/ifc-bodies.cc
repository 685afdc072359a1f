#include "formats/models/ifc-bodies.h"

#include "base/text.h"

namespace mrfdpf
{
namespace
{

std::vector<Position>
PickPoints(const std::vector<Position>& points, const StepValue& indices)
{
    std::vector<Position> picked;
    for (const StepValue& index : indices.GetItems())
    {
        if (!(index.GetNumber() >= 1 && index.GetNumber() <= static_cast<double>(points.size())))
        {
            throw UnreadGeometry{"a face with a wrong index"};
        }
        picked.push_back(points[static_cast<size_t>(index.GetNumber()) - 1]);
    }
    return picked;
}

Body
ReadFaceSet(const StepValue& set)
{
    std::vector<Position> points;
    for (const StepValue& point : set[0][0].GetItems())
    {
        points.push_back(ReadIfcVector(point));
    }
    const size_t at = set.GetType() == "IFCPOLYGONALFACESET" ? 2 : 3;
    points = set[at + 1][0].GetNumber() > 0 && set[at + 1][0].GetItems().empty()
                 ? PickPoints(points, set[at + 1])
                 : points;
    Body body;
    for (const StepValue& face : set[at].GetItems())
    {
        std::vector<std::vector<Position>> holes;
        for (const StepValue& hole : face[1].GetItems())
        {
            holes.push_back(PickPoints(points, hole));
        }
        body.AddFace(PickPoints(points, at == 2 ? face[0] : face), holes);
    }
    return body;
}

/// A curved edge is taken as its chord.
std::vector<Position>
ReadLoop(const StepValue& bound)
{
    std::vector<Position> points;
    for (const StepValue& item : bound[0][0].GetItems())
    {
        const bool isEdge = item.GetType() == "IFCORIENTEDEDGE";
        points.push_back(
            ReadIfcVector(isEdge ? item[2][item[3].GetText() == ".F." ? 1 : 0][0] : item));
    }
    std::reverse(points.begin(), bound[1].GetText() == ".F." ? points.end() : points.begin());
    return points;
}

Body
ReadShell(const StepValue& shell)
{
    Body body;
    for (const StepValue& face : shell[0].GetItems())
    {
        std::vector<std::vector<Position>> loops;
        for (const StepValue& bound : face[0].GetItems())
        {
            loops.insert(bound.GetType() == "IFCFACEOUTERBOUND" ? loops.begin() : loops.end(),
                         ReadLoop(bound));
        }
        if (!loops.empty())
        {
            body.AddFace(loops.front(), {loops.begin() + 1, loops.end()});
        }
    }
    return body;
}

class BodyReader
{
  public:
    explicit BodyReader(const IfcUnits& units)
        : m_units(units)
    {
    }

    void AddItem(const StepValue& item, const SpaceMap& place, Element& element, int depth)
    {
        CheckIfcDepth(item, m_corners > MAX_MODEL_CORNERS ? MAX_NESTING + 1 : depth);
        const std::string& type = item.GetType();
        const auto add = [&](const Body& body, const SpaceMap& own) {
            m_corners += body.corners.size() + 10;
            element.bodies.push_back(body.Placed(place * own));
        };
        if (type == "IFCMAPPEDITEM")
        {
            for (const StepValue& inner : item[0][1][3].GetItems())
            {
                AddItem(inner,
                        place * ReadIfcPlacement(item[1]) * ReadIfcPlacement(item[0][0]),
                        element,
                        depth + 1);
            }
        }
        else if (type == "IFCEXTRUDEDAREASOLID")
        {
            for (const std::vector<Path>& rings : TraceIfcProfile(item[0], m_units.radians))
            {
                Body body;
                body.AddPrism(rings, ToUnit(ReadIfcVector(item[2])) * item[3].GetNumber());
                add(body, ReadIfcPlacement(item[1]));
            }
        }
        else if (StartsWith(type, "IFCBOOLEAN"))
        {
            AddBoolean(item, place, element, depth);
        }
        else if (type == "IFCCSGSOLID")
        {
            AddItem(item[0], place, element, depth + 1);
        }
        else if (type == "IFCBLOCK")
        {
            Body body;
            body.AddPrism({TraceRectangle({{}, {item[1].GetNumber(), item[2].GetNumber()}})},
                          {0, 0, item[3].GetNumber()});
            add(body, ReadIfcPlacement(item[0]));
        }
        else if (type == "IFCTRIANGULATEDFACESET" || type == "IFCPOLYGONALFACESET")
        {
            add(ReadFaceSet(item), {});
        }
        else if (StartsWith(type, "IFCFACETEDBREP") || StartsWith(type, "IFCADVANCEDBREP"))
        {
            add(ReadShell(item[0]), {});
        }
        else if (type == "IFCSHELLBASEDSURFACEMODEL" || type == "IFCFACEBASEDSURFACEMODEL")
        {
            for (const StepValue& shell : item[0].GetItems())
            {
                add(ReadShell(shell), {});
            }
        }
        else
        {
            throw UnreadGeometry{type};
        }
    }

  private:
    /// A wall may be clipped many times over, so the first operands are walked in a loop.
    void AddBoolean(StepValue item, const SpaceMap& place, Element& element, int depth)
    {
        for (int step = 0; StartsWith(item.GetType(), "IFCBOOLEAN"); item = item[1], ++step)
        {
            CheckIfcDepth(item, step / 16);
            const std::string& operation = item[0].GetText();
            if (operation == ".UNION.")
            {
                AddItem(item[2], place, element, depth + 1);
            }
            else if (operation != ".DIFFERENCE.")
            {
                throw UnreadGeometry{"an intersection of solids"};
            }
            else if (item[2].GetType().find("HALFSPACE") != std::string::npos)
            {
                element.voids.push_back(ReadHalfSpace(item[2], place));
            }
            else
            {
                Element tool;
                AddItem(item[2], place, tool, depth + 1);
                std::for_each(tool.bodies.begin(), tool.bodies.end(), [&](const Body& body) {
                    element.voids.push_back({body});
                });
            }
        }
        AddItem(item, place, element, depth + 1);
    }

    std::vector<Body> ReadHalfSpace(const StepValue& half, const SpaceMap& place) const
    {
        const double far = 2000 / m_units.metres;
        std::vector<Body> bodies(1);
        bodies[0].AddPrism({TraceRectangle({{-far, -far}, {far, far}})},
                           {0, 0, half[1].GetText() == ".T." ? -far : far});
        bodies[0] = bodies[0].Placed(place * ReadIfcPlacement(half[0][0]));
        if (half.GetType() == "IFCPOLYGONALBOUNDEDHALFSPACE")
        {
            Body prism;
            prism.AddPrism({TraceIfcCurve(half[3], m_units.radians)}, {0, 0, 2 * far});
            bodies.push_back(
                prism.Placed(place * ReadIfcPlacement(half[2]) * SpaceMap::Shift({0, 0, -far})));
        }
        return bodies;
    }

    IfcUnits m_units;
    size_t m_corners{0};
};

} // namespace

void
AddIfcBodies(const StepValue& product, const IfcUnits& units, Element& element)
{
    const SpaceMap place =
        SpaceMap::Scale(Position{1, 1, 1} * units.metres) * ReadIfcPlacement(product[5]);
    const std::vector<StepValue> shapes = product[6][2].GetItems();
    const auto isBody = [](const StepValue& shape) {
        // A plan's symbol may be called a body too.
        const std::string name = NormalizeName(shape[1].GetText());
        const std::string kind = NormalizeName(shape[2].GetText());
        const bool isFlat = kind.find("2d") != std::string::npos ||
                            kind.find("curve") != std::string::npos ||
                            shape[0][1].GetText() == "Plan";
        return (name.empty() || StartsWith(name, "body") || name == "facetation") && !isFlat;
    };
    const auto body = std::find_if(shapes.begin(), shapes.end(), isBody);
    BodyReader reader(units);
    for (const StepValue& item :
         body == shapes.end() ? std::vector<StepValue>() : (*body)[3].GetItems())
    {
        reader.AddItem(item, place, element, 0);
    }
}

} // namespace mrfdpf
