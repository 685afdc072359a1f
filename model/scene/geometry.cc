#include "scene/geometry.h"

namespace mrfdpf
{

Point
Segment::FindNearest(const Point& point) const
{
    const Point along = to - from;
    const double squared = along.Dot(along);
    return squared == 0 ? from
                        : from + along * std::clamp((point - from).Dot(along) / squared, 0.0, 1.0);
}

bool
Segment::Crosses(const Segment& other) const
{
    const Point along = to - from;
    const Point otherAlong = other.to - other.from;
    return along.Cross(otherAlong) != 0 &&
           along.Cross(other.from - from) * along.Cross(other.to - from) <= 0 &&
           otherAlong.Cross(from - other.from) * otherAlong.Cross(to - other.from) <= 0;
}

double
Rectangle::MeasureInside(const Position& a, const Position& b) const
{
    const Segment flat{std::min(a, b).InPlan(), std::max(a, b).InPlan()};
    const std::optional<Segment> inside = Clip(flat);
    if (!inside)
    {
        return 0;
    }
    return a.GetDistance(b) * (flat.GetLength() > 0 ? inside->GetLength() / flat.GetLength() : 1);
}

std::optional<Segment>
Rectangle::Clip(const Segment& segment) const
{
    if (Contains(segment.from) && Contains(segment.to))
    {
        return segment;
    }
    const auto inside = Cuboid::Extrude(*this, {}).Clip({segment.from.x, segment.from.y},
                                                        {segment.to.x, segment.to.y});
    if (!inside)
    {
        return std::nullopt;
    }
    return Segment{inside->first.InPlan(), inside->second.InPlan()};
}

Point
FindOnSunflower(size_t index, size_t count)
{
    const double angle = PI * (3 - std::sqrt(5.0)) * static_cast<double>(index);
    return Point{std::cos(angle), std::sin(angle)} *
           std::sqrt(static_cast<double>(index) / static_cast<double>(count));
}

Position
Cuboid::Clamp(const Position& point) const
{
    return {std::clamp(point.x, low.x, high.x),
            std::clamp(point.y, low.y, high.y),
            std::clamp(point.z, low.z, high.z)};
}

std::optional<std::pair<Position, Position>>
Cuboid::Clip(const Position& from, const Position& to) const
{
    const Position along = to - from;
    double enter = 0;
    double leave = 1;
    for (const int axis : {0, 1, 2})
    {
        if (along[axis] == 0)
        {
            leave = from[axis] < low[axis] || from[axis] > high[axis] ? -1 : leave;
            continue;
        }
        const double atLow = (low[axis] - from[axis]) / along[axis];
        const double atHigh = (high[axis] - from[axis]) / along[axis];
        enter = std::max(enter, std::min(atLow, atHigh));
        leave = std::min(leave, std::max(atLow, atHigh));
    }
    if (enter > leave)
    {
        return std::nullopt;
    }
    const auto moveInside = [&](const Position& end, double share) {
        return Contains(end) ? end : Clamp(from + along * share);
    };
    return std::pair(moveInside(from, enter), moveInside(to, leave));
}

} // namespace mrfdpf
