#ifndef MR_FDPF_SCENE_GEOMETRY_H
#define MR_FDPF_SCENE_GEOMETRY_H

#include "base/constants.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>

namespace mrfdpf
{

/// A point or a direction in the plan.
struct Point
{
    double x{0};
    double y{0};

    Point operator+(const Point& other) const
    {
        return {x + other.x, y + other.y};
    }

    Point operator-(const Point& other) const
    {
        return {x - other.x, y - other.y};
    }

    Point operator*(double factor) const
    {
        return {x * factor, y * factor};
    }

    bool operator==(const Point& other) const
    {
        return x == other.x && y == other.y;
    }

    bool operator<(const Point& other) const
    {
        return std::tie(x, y) < std::tie(other.x, other.y);
    }

    double Dot(const Point& other) const
    {
        return x * other.x + y * other.y;
    }

    double Cross(const Point& other) const
    {
        return x * other.y - y * other.x;
    }

    double GetLength() const
    {
        return std::sqrt(Dot(*this));
    }

    Point TurnLeft() const
    {
        return {-y, x};
    }
};

/// A point in the building, with z up.
struct Position
{
    double x{0};
    double y{0};
    double z{0};

    Point InPlan() const
    {
        return {x, y};
    }

    double& operator[](int axis)
    {
        return axis == 0 ? x : axis == 1 ? y : z;
    }

    double operator[](int axis) const
    {
        return axis == 0 ? x : axis == 1 ? y : z;
    }

    Position operator+(const Position& other) const
    {
        return {x + other.x, y + other.y, z + other.z};
    }

    Position operator-(const Position& other) const
    {
        return {x - other.x, y - other.y, z - other.z};
    }

    Position operator*(double factor) const
    {
        return {x * factor, y * factor, z * factor};
    }

    double GetDistance(const Position& other) const
    {
        const Point apart = InPlan() - other.InPlan();
        return std::sqrt(apart.Dot(apart) + (z - other.z) * (z - other.z));
    }

    bool operator==(const Position& other) const
    {
        return x == other.x && y == other.y && z == other.z;
    }

    bool operator<(const Position& other) const
    {
        return std::tie(x, y, z) < std::tie(other.x, other.y, other.z);
    }
};

struct Segment
{
    Point from;
    Point to;

    double GetLength() const
    {
        return (to - from).GetLength();
    }

    Point GetDirection() const
    {
        return (to - from) * (1 / GetLength());
    }

    Point FindNearest(const Point& point) const;

    /// Touching counts as crossing, and lying along each other does not.
    bool Crosses(const Segment& other) const;
};

/// An axis-parallel rectangle.
struct Rectangle
{
    Point low;
    Point high;

    static Rectangle Around(const Segment& segment)
    {
        return Rectangle{segment.from, segment.from}.Including(segment.to);
    }

    Rectangle Including(const Point& point) const
    {
        return {{std::min(low.x, point.x), std::min(low.y, point.y)},
                {std::max(high.x, point.x), std::max(high.y, point.y)}};
    }

    Rectangle Grown(double margin) const
    {
        return {low - Point{margin, margin}, high + Point{margin, margin}};
    }

    Point GetSize() const
    {
        return high - low;
    }

    bool Contains(const Point& point) const
    {
        return point.x >= low.x && point.x <= high.x && point.y >= low.y && point.y <= high.y;
    }

    /// @return the length of the part of a line in space that lies over the rectangle
    double MeasureInside(const Position& a, const Position& b) const;

    /// @return the part of a segment inside; ends that are inside stay exactly as they are
    std::optional<Segment> Clip(const Segment& segment) const;
};

/// @return one of some points that fill the unit disc evenly, and fall in step with no standing
/// wave
Point FindOnSunflower(size_t index, size_t count);

/// A range of z. By default it has no ends.
struct Heights
{
    double low{-INFINITY};
    double high{INFINITY};

    double GetMiddle() const
    {
        return (low + high) / 2;
    }

    bool IsEmpty() const
    {
        return !(low < high);
    }

    Heights Meet(const Heights& other) const
    {
        return {std::max(low, other.low), std::min(high, other.high)};
    }
};

/// An axis-parallel box.
struct Cuboid
{
    Position low;
    Position high;

    static Cuboid Extrude(const Rectangle& area, const Heights& heights)
    {
        return {{area.low.x, area.low.y, heights.low}, {area.high.x, area.high.y, heights.high}};
    }

    Rectangle InPlan() const
    {
        return {low.InPlan(), high.InPlan()};
    }

    Position GetSize() const
    {
        return high - low;
    }

    /// @return the nearest point of the box
    Position Clamp(const Position& point) const;

    bool Contains(const Position& point) const
    {
        return Clamp(point) == point;
    }

    bool Touches(const Cuboid& other) const
    {
        return other.Contains(Clamp(other.low));
    }

    /// @return the ends of the part of a line that is inside; ends inside stay exactly as they are
    std::optional<std::pair<Position, Position>> Clip(const Position& from,
                                                      const Position& to) const;
};

} // namespace mrfdpf

#endif
