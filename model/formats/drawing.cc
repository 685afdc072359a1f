#include "formats/drawing.h"

namespace mrfdpf
{

void
Drawing::Add(Stroke stroke, const Transform& transform, const Location& where)
{
    points += stroke.points.size();
    if (points > MAX_DRAWING_POINTS)
    {
        where.Fail("the drawing has more points than the limit of ", MAX_DRAWING_POINTS);
    }
    for (Point& point : stroke.points)
    {
        point = transform(point);
        if (!std::isfinite(point.x + point.y))
        {
            where.Fail("a coordinate is not a finite number");
        }
    }
    stroke.width *= std::sqrt(std::abs(transform.xAxis.Cross(transform.yAxis)));
    if (stroke.points.size() > 1)
    {
        strokes.push_back(std::move(stroke));
    }
}

std::vector<Point>
TraceArc(double start, double sweep)
{
    constexpr double STEP = PI / 36; // The chords stray from the arc by 0.1 % of its radius
    const int steps = std::abs(sweep) < 7
                          ? std::max(1, static_cast<int>(std::ceil(std::abs(sweep) / STEP - 1e-9)))
                          : 1;
    std::vector<Point> points;
    for (int i = 0; i <= steps; ++i)
    {
        points.push_back(Transform::Turn(start + sweep * i / steps).xAxis);
    }
    return points;
}

} // namespace mrfdpf
