#ifndef MR_FDPF_FORMATS_SHAPES_TRANSFORM_H
#define MR_FDPF_FORMATS_SHAPES_TRANSFORM_H

#include "scene/geometry.h"

#include <vector>

namespace mrfdpf
{

using Path = std::vector<Point>;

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

    Path operator()(Path path) const
    {
        for (Point& point : path)
        {
            point = (*this)(point);
        }
        return path;
    }

    /// @return the map that applies `inner` first
    Transform operator*(const Transform& inner) const
    {
        return {xAxis * inner.xAxis.x + yAxis * inner.xAxis.y,
                xAxis * inner.yAxis.x + yAxis * inner.yAxis.y,
                (*this)(inner.origin)};
    }

    /// @return the factor on lengths, on average over directions
    double GetStretch() const
    {
        return std::sqrt(std::abs(xAxis.Cross(yAxis)));
    }
};

inline double
Dot(const Position& a, const Position& b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

inline Position
Cross(const Position& a, const Position& b)
{
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/// @return the direction, or `fallback` for no length
inline Position
ToUnit(const Position& vector, const Position& fallback = {0, 0, 1})
{
    const double length = vector.GetDistance({});
    return length > 0 ? vector * (1 / length) : fallback;
}

/// An affine map of space.
struct SpaceMap
{
    Position xAxis{1, 0, 0};
    Position yAxis{0, 1, 0};
    Position zAxis{0, 0, 1};
    Position origin;

    static SpaceMap Shift(const Position& by)
    {
        return {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, by};
    }

    static SpaceMap Scale(const Position& by)
    {
        return {{by.x, 0, 0}, {0, by.y, 0}, {0, 0, by.z}, {}};
    }

    static SpaceMap Turn(const Position& about, double radians)
    {
        const Position axis = ToUnit(about);
        const auto turn = [&](const Position& v) {
            return v * std::cos(radians) + Cross(axis, v) * std::sin(radians) +
                   axis * (Dot(axis, v) * (1 - std::cos(radians)));
        };
        return {turn({1, 0, 0}), turn({0, 1, 0}), turn({0, 0, 1}), {}};
    }

    /// @return the right-handed frame with this z, and an x as near `along` as can be
    static SpaceMap Frame(const Position& origin, const Position& normal, const Position& along)
    {
        const Position z = ToUnit(normal);
        const Position x =
            ToUnit(along - z * Dot(along, z), ToUnit(Cross({0, 1, 0}, z), {1, 0, 0}));
        return {x, Cross(z, x), z, origin};
    }

    Position Direct(const Position& vector) const
    {
        return xAxis * vector.x + yAxis * vector.y + zAxis * vector.z;
    }

    Position operator()(const Position& point) const
    {
        return origin + Direct(point);
    }

    /// @return the map that applies `inner` first
    SpaceMap operator*(const SpaceMap& inner) const
    {
        return {Direct(inner.xAxis),
                Direct(inner.yAxis),
                Direct(inner.zAxis),
                (*this)(inner.origin)};
    }

    /// @return the map of its plane z = 0, seen from above
    Transform InPlan() const
    {
        return {xAxis.InPlan(), yAxis.InPlan(), origin.InPlan()};
    }
};

} // namespace mrfdpf

#endif
