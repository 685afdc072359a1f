#include "pictures/path-picture.h"

#include "base/units.h"
#include "pictures/plan-figure.h"

#include <functional>

namespace mrfdpf
{
namespace
{

constexpr double PATHS_SHOWN_DB = 30;
constexpr Color DRAWN_COLOR{0.8, 0.8, 0.8};

Color
ChooseColor(const LinkPaths& link, size_t index)
{
    return link.arrivals[index].isDrawn ? DRAWN_COLOR : GetCategoryColor(index);
}

Point
ToPlan(const Bearing& bearing)
{
    return {std::cos(bearing.azimuth), std::sin(bearing.azimuth)};
}

/// @return a point between the ends, if the path's angles and delay are those of a way by one point
std::optional<Point>
FindTurn(const LinkPaths& link, const Arrival& arrival)
{
    constexpr double NEAR_COSINE = 0.996;
    const Point line = (link.rx - link.tx).InPlan();
    const Point out = ToPlan(arrival.bearings.tx);
    const Point back = ToPlan(arrival.bearings.rx);
    const bool isStraight =
        std::min(out.Dot(line), -back.Dot(line)) > NEAR_COSINE * line.GetLength();
    const double first = isStraight ? line.GetLength() / 2 : line.Cross(back) / out.Cross(back);
    const double second = isStraight ? first : line.Cross(out) / out.Cross(back);
    const double length = SPEED_OF_LIGHT * arrival.delay;
    const double misfit = std::abs(std::hypot(first + second, link.rx.z - link.tx.z) - length);
    if (!arrival.isDrawn && first > 0 && second > 0 && misfit < 0.3 + 0.05 * length)
    {
        return link.tx.InPlan() + out * first;
    }
    return std::nullopt;
}

/// @return the ends and the turns with room around them, in a shape that suits the chart too
Rectangle
FindShownArea(const LinkPaths& link)
{
    Rectangle area = Rectangle::Around({link.tx.InPlan(), link.rx.InPlan()});
    for (const Arrival& arrival : link.arrivals)
    {
        area = area.Including(FindTurn(link, arrival).value_or(area.low));
    }
    area = area.Grown(0.3 * area.GetSize().GetLength());
    const Point middle = (area.low + area.high) * 0.5;
    const double half = std::max(area.GetSize().x / 4, area.GetSize().y / 2);
    return {middle - Point{2 * half, half}, middle + Point{2 * half, half}};
}

void
DrawDirections(Figure& figure, Plot& plot, const LinkPaths& link, double longest)
{
    for (size_t i = link.arrivals.size(); i-- > 0;)
    {
        const Arrival& arrival = link.arrivals[i];
        const Color color = ChooseColor(link, i);
        if (const std::optional<Point> turn = FindTurn(link, arrival))
        {
            plot.DrawCurve({link.tx.InPlan(), *turn, link.rx.InPlan()}, color, 1);
        }
        const double length = longest * (1 + ToDb(arrival.gain / link.arrivals[0].gain) / 40);
        for (const auto& [end, bearing] :
             {std::pair{link.tx, arrival.bearings.tx}, {link.rx, arrival.bearings.rx}})
        {
            const Point tip = end.InPlan() + ToPlan(bearing) * length;
            plot.DrawCurve({end.InPlan(), tip}, color, 3.5);
            const Point beyond = tip + ToPlan(bearing) * (0.12 * longest);
            figure.DrawDisc(plot.ToPixels(beyond), 8, WHITE);
            figure.DrawText(Concat(i + 1), plot.ToPixels(beyond), {0.5, 0.5});
        }
    }
}

void
DrawDelays(PlanFigure& plan, const LinkPaths& link)
{
    const double straight = 1e9 * link.tx.GetDistance(link.rx) / SPEED_OF_LIGHT;
    const double top = link.arrivals.empty() ? 0 : ToDb(link.arrivals[0].gain);
    double span = 5;
    for (const Arrival& arrival : link.arrivals)
    {
        span = std::max(span, 1e9 * arrival.delay - straight);
    }
    const Rectangle range{{straight - 0.08 * span, top - PATHS_SHOWN_DB},
                          {straight + 1.08 * span, top + 3}};
    Plot plot = plan.MakePlot(1, range);
    for (size_t i = 0; i < link.arrivals.size(); ++i)
    {
        const Point tip{1e9 * link.arrivals[i].delay, ToDb(link.arrivals[i].gain)};
        plot.DrawCurve({{tip.x, range.low.y}, tip}, ChooseColor(link, i));
        plan.GetFigure().DrawDisc(plot.ToPixels(tip), 5, ChooseColor(link, i));
        plan.GetFigure().DrawText(Concat(i + 1), plot.ToPixels(tip) - Point{0, 9}, {0.5, 1});
    }
    if (std::any_of(link.arrivals.begin(), link.arrivals.end(), std::mem_fn(&Arrival::isDrawn)))
    {
        plot.DrawLegend({{"made up", DRAWN_COLOR}});
    }
    plot.DrawAxes("Their delays and gains", "delay (ns)", "gain (dB)");
}

} // namespace

std::string
DrawPaths(const Scene& scene, const LinkPaths& link, const std::string& title)
{
    const Rectangle area = FindShownArea(link);
    PlanFigure plan(area, 2);
    Plot plot = plan.MakePlot(0);
    plan.DrawStorey(plot, scene, link.rx.z, BLACK);
    DrawDirections(plan.GetFigure(), plot, link, 0.15 * area.GetSize().y);
    plan.DrawAntenna(plot, link.tx, "T", true);
    plan.DrawAntenna(plot, link.rx, "R", false);
    plot.DrawAxes(title + ": the strongest paths", "x (m)", "y (m)");
    DrawDelays(plan, link);
    return plan.GetFigure().EncodePng();
}

} // namespace mrfdpf
