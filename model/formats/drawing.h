#ifndef MR_FDPF_FORMATS_DRAWING_H
#define MR_FDPF_FORMATS_DRAWING_H

#include "base/diagnostics.h"
#include "scene/geometry.h"

#include <map>
#include <set>

namespace mrfdpf
{

/// An affine map of the plane.
struct Transform
{
    Point xAxis{1, 0};
    Point yAxis{0, 1};
    Point origin;

    static Transform Shift(const Point& by)
    {
        return {{1, 0}, {0, 1}, by};
    }

    static Transform Scale(double x, double y)
    {
        return {{x, 0}, {0, y}, {}};
    }

    static Transform Turn(double radians)
    {
        const Point direction{std::cos(radians), std::sin(radians)};
        return {direction, direction.TurnLeft(), {}};
    }

    Point operator()(const Point& point) const
    {
        return origin + xAxis * point.x + yAxis * point.y;
    }

    /// @return the map that applies `inner` first
    Transform operator*(const Transform& inner) const
    {
        return {(*this)(inner.xAxis) - origin,
                (*this)(inner.yAxis) - origin,
                (*this)(inner.origin)};
    }
};

/// A line through points.
struct Stroke
{
    std::vector<std::string> names; ///< What selects it, the most specific first
    std::vector<Point> points;
    double width{0}; ///< Where the drawing gives the wall's own
};

/// The lines of a vector drawing, in its own units, with y up.
struct Drawing
{
    /// Adds a stroke, and refuses a drawing that grows past the limit.
    void Add(Stroke stroke, const Transform& transform, const Location& where);

    std::vector<Stroke> strokes;
    size_t points{0};
    std::map<std::string, std::set<std::string>> unread; ///< Kinds of entity left out, by layer
    double metresPerUnit{0};                             ///< 0 if the file does not say
};

/// Blocks, groups and references may nest this deep.
constexpr int MAX_NESTING = 64;

/// A drawing may hold this many points, and its blocks expand to as many entities.
constexpr size_t MAX_DRAWING_POINTS = 2000000;

/// @return points on the unit circle from an angle through a sweep, both ends included
std::vector<Point> TraceArc(double start, double sweep);

Drawing ReadDxf(const std::string& path);

/// Loads nothing from outside the file.
Drawing ReadSvg(const std::string& path);

} // namespace mrfdpf

#endif
