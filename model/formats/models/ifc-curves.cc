#include "formats/models/ifc-curves.h"

#include "base/text.h"
#include "formats/shapes/drawing.h"

namespace mrfdpf
{
namespace
{

Path
TraceCircle(double radius)
{
    return Transform::Scale(radius, radius)(TraceArc(0, 2 * PI));
}

Path
TraceBox(const Point& size)
{
    return TraceRectangle({size * -0.5, size * 0.5});
}

Path
TraceIndexed(const StepValue& curve)
{
    Path points;
    for (const StepValue& point : curve[0][0].GetItems())
    {
        points.push_back(ReadIfcVector(point).InPlan());
    }
    Path path;
    for (const StepValue& segment : curve[1].GetItems())
    {
        Path own;
        for (const StepValue& index : segment[0].GetItems())
        {
            if (!(index.GetNumber() >= 1 &&
                  index.GetNumber() <= static_cast<double>(points.size())))
            {
                throw UnreadGeometry{curve.GetType()};
            }
            own.push_back(points[static_cast<size_t>(index.GetNumber()) - 1]);
        }
        if (segment.GetType() == "IFCARCINDEX" && own.size() == 3)
        {
            // The turn at any point of an arc is half of its angle.
            const Point first = own[1] - own[0];
            const Point second = own[2] - own[1];
            const Point end = own[2];
            own.resize(1);
            AddBulge(own, end, std::tan(std::atan2(first.Cross(second), first.Dot(second)) / 2));
        }
        path.insert(path.end(), own.begin(), own.end());
    }
    return curve[1] ? path : points;
}

Path
TraceTrimmed(const StepValue& curve, double radians)
{
    const StepValue basis = curve[0];
    const bool isLine = basis.GetType() == "IFCLINE";
    if (!isLine && basis.GetType() != "IFCCIRCLE" && basis.GetType() != "IFCELLIPSE")
    {
        throw UnreadGeometry{basis.GetType()};
    }
    const Point step = ToUnit(ReadIfcVector(basis[1][0])).InPlan() * basis[1][1].GetNumber();
    const Transform frame =
        isLine
            ? Transform{step, step.TurnLeft(), ReadIfcVector(basis[0]).InPlan()}
            : ReadIfcPlacement(basis[0]).InPlan() *
                  Transform::Scale(basis[1].GetNumber(), basis[2].GetNumber(basis[1].GetNumber()));
    std::array<double, 2> ends{};
    for (const int end : {0, 1})
    {
        const std::vector<StepValue> trims = curve[1 + end].GetItems();
        const auto point = std::find_if(trims.begin(), trims.end(), [](const StepValue& trim) {
            return trim.GetType() == "IFCCARTESIANPOINT";
        });
        const Point from =
            point == trims.end() ? Point() : ReadIfcVector(*point).InPlan() - frame.origin;
        const Point own{from.Dot(frame.xAxis) / frame.xAxis.Dot(frame.xAxis),
                        from.Dot(frame.yAxis) / frame.yAxis.Dot(frame.yAxis)};
        ends[end] = point == trims.end() ? curve[1 + end][0].GetNumber() * (isLine ? 1 : radians)
                    : isLine             ? own.x
                                         : std::atan2(own.y, own.x);
    }
    const double sweep = curve[3].GetText() == ".F." ? -SweepAnticlockwise(ends[1], ends[0])
                                                     : SweepAnticlockwise(ends[0], ends[1]);
    return frame(isLine ? Path{{ends[0], 0}, {ends[1], 0}} : TraceArc(ends[0], sweep));
}

/// Steel sections are taken as the box around them, as a wave takes them.
std::vector<Path>
TraceStandardProfile(const StepValue& profile)
{
    const std::string& type = profile.GetType();
    const double first = profile[3].GetNumber();
    const double second = profile[4].GetNumber();
    if (StartsWith(type, "IFCCIRCLE"))
    {
        return second > 0 ? std::vector{TraceCircle(first), TraceCircle(first - second)}
                          : std::vector<Path>{TraceCircle(first)};
    }
    if (type == "IFCRECTANGLEHOLLOWPROFILEDEF")
    {
        return {TraceBox({first, second}),
                TraceBox(Point{first, second} - Point{2, 2} * profile[5].GetNumber())};
    }
    if (type.find("RECTANGLE") != std::string::npos || type == "IFCISHAPEPROFILEDEF")
    {
        return {TraceBox({first, second})};
    }
    if (type == "IFCUSHAPEPROFILEDEF" || type == "IFCTSHAPEPROFILEDEF" ||
        type == "IFCCSHAPEPROFILEDEF")
    {
        return {TraceBox({second, first})};
    }
    throw UnreadGeometry{type};
}

} // namespace

void
CheckIfcDepth(const StepValue& value, int depth)
{
    if (depth > MAX_NESTING)
    {
        throw UnreadGeometry{Concat(value.GetType(), " nested past the limit")};
    }
}

Position
ReadIfcVector(const StepValue& value, const Position& fallback)
{
    const StepValue numbers = value.GetType().empty() ? value : value[0];
    return numbers
               ? Position{numbers[0].GetNumber(), numbers[1].GetNumber(), numbers[2].GetNumber()}
               : fallback;
}

SpaceMap
ReadIfcPlacement(const StepValue& value, int depth)
{
    CheckIfcDepth(value, depth);
    const std::string& type = value.GetType();
    if (type == "IFCLOCALPLACEMENT")
    {
        return ReadIfcPlacement(value[0], depth + 1) * ReadIfcPlacement(value[1], depth + 1);
    }
    if (StartsWith(type, "IFCAXIS2PLACEMENT"))
    {
        const bool isFlat = type == "IFCAXIS2PLACEMENT2D";
        return SpaceMap::Frame(ReadIfcVector(value[0]),
                               ReadIfcVector(isFlat ? StepValue() : value[1], {0, 0, 1}),
                               ReadIfcVector(value[isFlat ? 1 : 2], {1, 0, 0}));
    }
    if (StartsWith(type, "IFCCARTESIANTRANSFORMATIONOPERATOR"))
    {
        const bool isFlat = type.find("2D") != std::string::npos;
        const double scale = value[3].GetNumber(1);
        const SpaceMap frame =
            SpaceMap::Frame(ReadIfcVector(value[2]),
                            ReadIfcVector(isFlat ? StepValue() : value[4], {0, 0, 1}),
                            ReadIfcVector(value[0], {1, 0, 0}));
        const double mirror = Dot(frame.yAxis, ReadIfcVector(value[1], frame.yAxis)) < 0 ? -1 : 1;
        return frame * SpaceMap::Scale({scale,
                                        mirror * value[isFlat ? 4 : 5].GetNumber(scale),
                                        value[6].GetNumber(scale)});
    }
    if (value)
    {
        throw UnreadGeometry{type};
    }
    return {};
}

Path
TraceIfcCurve(const StepValue& curve, double radians, int depth)
{
    CheckIfcDepth(curve, depth);
    const std::string& type = curve.GetType();
    Path path;
    if (type == "IFCPOLYLINE")
    {
        for (const StepValue& point : curve[0].GetItems())
        {
            path.push_back(ReadIfcVector(point).InPlan());
        }
    }
    else if (type == "IFCCOMPOSITECURVE" || type == "IFC2DCOMPOSITECURVE")
    {
        for (const StepValue& segment : curve[0].GetItems())
        {
            const Path part = TraceIfcCurve(segment[2], radians, depth + 1);
            const auto added = path.insert(path.end(), part.begin(), part.end());
            std::reverse(added, segment[1].GetText() == ".F." ? path.end() : added);
            CheckIfcDepth(curve, path.size() > MAX_DRAWING_POINTS ? MAX_NESTING + 1 : 0);
        }
    }
    else if (type == "IFCINDEXEDPOLYCURVE" || type == "IFCTRIMMEDCURVE")
    {
        path = type == "IFCTRIMMEDCURVE" ? TraceTrimmed(curve, radians) : TraceIndexed(curve);
    }
    else if (type == "IFCCIRCLE")
    {
        path = ReadIfcPlacement(curve[0]).InPlan()(TraceCircle(curve[1].GetNumber()));
    }
    else
    {
        throw UnreadGeometry{type};
    }
    return path;
}

std::vector<std::vector<Path>>
TraceIfcProfile(const StepValue& profile, double radians, int depth)
{
    CheckIfcDepth(profile, depth);
    const std::string& type = profile.GetType();
    std::vector<std::vector<Path>> areas;
    Transform place;
    if (type == "IFCARBITRARYCLOSEDPROFILEDEF" || type == "IFCARBITRARYPROFILEDEFWITHVOIDS")
    {
        areas = {{TraceIfcCurve(profile[2], radians)}};
        for (const StepValue& hole : profile[3].GetItems())
        {
            areas[0].push_back(TraceIfcCurve(hole, radians));
        }
    }
    else if (type == "IFCCOMPOSITEPROFILEDEF")
    {
        for (const StepValue& part : profile[2].GetItems())
        {
            const std::vector<std::vector<Path>> own = TraceIfcProfile(part, radians, depth + 1);
            areas.insert(areas.end(), own.begin(), own.end());
        }
    }
    else
    {
        const bool isDerived = type == "IFCDERIVEDPROFILEDEF";
        areas = isDerived ? TraceIfcProfile(profile[2], radians, depth + 1)
                          : std::vector<std::vector<Path>>{TraceStandardProfile(profile)};
        place = ReadIfcPlacement(profile[isDerived ? 3 : 2]).InPlan();
    }
    for (std::vector<Path>& rings : areas)
    {
        std::transform(rings.begin(), rings.end(), rings.begin(), [&](const Path& ring) {
            return place(ring);
        });
    }
    return areas;
}

} // namespace mrfdpf
