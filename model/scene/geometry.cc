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
    const Point along = segment.to - segment.from;
    double enter = 0;
    double leave = 1;
    for (const auto axis : {&Point::x, &Point::y})
    {
        const double start = segment.from.*axis;
        if (along.*axis == 0)
        {
            leave = start < low.*axis || start > high.*axis ? -1 : leave;
            continue;
        }
        const double atLow = (low.*axis - start) / along.*axis;
        const double atHigh = (high.*axis - start) / along.*axis;
        enter = std::max(enter, std::min(atLow, atHigh));
        leave = std::min(leave, std::max(atLow, atHigh));
    }
    if (enter > leave)
    {
        return std::nullopt;
    }
    const auto moveInside = [&](const Point& end, double share) {
        const Point point = segment.from + along * share;
        return Contains(end)
                   ? end
                   : Point{std::clamp(point.x, low.x, high.x), std::clamp(point.y, low.y, high.y)};
    };
    return Segment{moveInside(segment.from, enter), moveInside(segment.to, leave)};
}

} // namespace mrfdpf
