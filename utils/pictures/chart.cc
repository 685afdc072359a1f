#include "pictures/chart.h"

#include "pictures/plot.h"

namespace mrfdpf
{
namespace
{

Rectangle
FindRange(const std::vector<Point>& points)
{
    constexpr double WIDEST_DB = 50;
    Rectangle range{points.front(), points.front()};
    for (const Point& point : points)
    {
        range = range.Including(point);
    }
    range.high.y = 5 * std::ceil((range.high.y + 1) / 5);
    range.low.y = std::max(5 * std::floor((range.low.y - 1) / 5), range.high.y - WIDEST_DB);
    return range.GetSize().x > 0 ? range : range.Grown(1);
}

} // namespace

std::string
DrawCharts(const std::vector<Chart>& charts)
{
    constexpr Point SIZE{860, 280};
    constexpr double PITCH = SIZE.y + Plot::TOP + Plot::BOTTOM;
    Figure figure(SIZE.x + Plot::LEFT + 40, PITCH * static_cast<double>(charts.size()));
    Point corner{Plot::LEFT, Plot::TOP};
    for (const Chart& chart : charts)
    {
        Plot plot(figure, {corner, corner + SIZE}, FindRange(chart.points));
        plot.DrawCurve(chart.points, GetCategoryColor(0));
        plot.DrawAxes(chart.title, chart.xLabel, chart.yLabel);
        corner.y += PITCH;
    }
    return figure.EncodePng();
}

std::string
DrawScatter(const Chart& chart)
{
    constexpr double SIDE = 640;
    constexpr double WIDEST_DB = 120;
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (const Point& point : chart.points)
    {
        lowest = std::min({lowest, point.x - 2, point.y - 2});
        highest = std::max({highest, point.x + 2, point.y + 2});
    }
    lowest = std::max(lowest, highest - WIDEST_DB);
    Figure figure(SIDE + Plot::LEFT + 40, SIDE + Plot::TOP + Plot::BOTTOM);
    const Point corner{Plot::LEFT, Plot::TOP};
    Plot plot(figure, {corner, corner + Point{SIDE, SIDE}}, {{lowest, lowest}, {highest, highest}});
    figure.Clip(plot.GetFrame());
    for (const Point& point : chart.points)
    {
        figure.DrawDisc(plot.ToPixels(point), 1.6, GetCategoryColor(0));
    }
    plot.DrawCurve({{lowest, lowest}, {highest, highest}}, BLACK, 1);
    plot.DrawAxes(chart.title, chart.xLabel, chart.yLabel);
    return figure.EncodePng();
}

} // namespace mrfdpf
