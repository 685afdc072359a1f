#include "pictures/plot.h"

#include "base/diagnostics.h"

#include <array>
#include <iomanip>

namespace mrfdpf
{
namespace
{

constexpr double TICK = 5;

/// @return round numbers in a range, about `spacing` pixels apart
std::vector<double>
FindTicks(double lowest, double highest, double pixels, double spacing)
{
    const double rough = (highest - lowest) * spacing / std::max(pixels, spacing);
    const double decade = std::pow(10, std::floor(std::log10(rough)));
    const double digit = rough / decade;
    const double step = decade * (digit > 5 ? 10 : digit > 2 ? 5 : digit > 1 ? 2 : 1);
    std::vector<double> ticks;
    const double first = std::ceil(lowest / step - 1e-9);
    for (int i = 0; (first + i) * step <= highest + 1e-9 * step; ++i)
    {
        ticks.push_back((first + i) * step + 0.0);
    }
    return ticks;
}

std::string
FormatTick(double value)
{
    return Concat(std::setprecision(9), value);
}

} // namespace

Color
GetScaleColor(double share)
{
    constexpr std::array<Color, 6> STOPS{{{0.16, 0.08, 0.36},
                                          {0.22, 0.28, 0.58},
                                          {0.14, 0.48, 0.60},
                                          {0.16, 0.67, 0.50},
                                          {0.55, 0.83, 0.30},
                                          {1.00, 0.93, 0.25}}};
    const double place = std::clamp(share, 0.0, 1.0) * (STOPS.size() - 1);
    const size_t index = std::min(static_cast<size_t>(place), STOPS.size() - 2);
    const auto mix = [&](double Color::*part) {
        const double from = STOPS[index].*part;
        return from + (STOPS[index + 1].*part - from) * (place - static_cast<double>(index));
    };
    return {mix(&Color::red), mix(&Color::green), mix(&Color::blue)};
}

Color
GetCategoryColor(size_t index)
{
    constexpr std::array<Color, 10> COLORS{{{0.30, 0.55, 0.80},
                                            {0.96, 0.60, 0.22},
                                            {0.40, 0.72, 0.40},
                                            {0.86, 0.36, 0.36},
                                            {0.64, 0.50, 0.78},
                                            {0.62, 0.46, 0.38},
                                            {0.92, 0.60, 0.80},
                                            {0.60, 0.60, 0.60},
                                            {0.80, 0.80, 0.30},
                                            {0.35, 0.80, 0.84}}};
    return COLORS[index % COLORS.size()];
}

Plot::Plot(Figure& figure, const Rectangle& frame, const Rectangle& range)
    : m_figure(figure),
      m_frame(frame),
      m_range(range)
{
}

Point
Plot::ToPixels(const Point& point) const
{
    const Point from = point - m_range.low;
    return {m_frame.low.x + from.x / m_range.GetSize().x * m_frame.GetSize().x,
            m_frame.high.y - from.y / m_range.GetSize().y * m_frame.GetSize().y};
}

void
Plot::DrawAxes(const std::string& title, const std::string& xLabel, const std::string& yLabel)
{
    const auto [low, high] = m_frame;
    m_figure.DrawLine({low, {high.x, low.y}, high, {low.x, high.y}, low}, 1, BLACK);
    for (const double x : FindTicks(m_range.low.x, m_range.high.x, m_frame.GetSize().x, 70))
    {
        const Point foot = ToPixels({x, m_range.low.y});
        m_figure.DrawLine({foot, foot + Point{0, TICK}}, 1, BLACK);
        m_figure.DrawText(FormatTick(x), foot + Point{0, 2 * TICK}, {0.5, 0});
    }
    for (const double y : FindTicks(m_range.low.y, m_range.high.y, m_frame.GetSize().y, 40))
    {
        const Point foot = ToPixels({m_range.low.x, y});
        m_figure.DrawLine({foot, foot - Point{TICK, 0}}, 1, BLACK);
        m_figure.DrawText(FormatTick(y), foot - Point{2 * TICK, 0}, {1, 0.5});
    }
    const Point middle = (low + high) * 0.5;
    m_figure.DrawText(title, {low.x, low.y - 12}, {0, 1});
    m_figure.DrawText(xLabel, {middle.x, high.y + 30}, {0.5, 0});
    m_figure.DrawText(yLabel, {low.x - LEFT + 10, middle.y}, {0.5, 0}, BLACK, true);
}

void
Plot::DrawCurve(const std::vector<Point>& points, const Color& color, double width)
{
    std::vector<Point> pixels(points.size());
    std::transform(points.begin(), points.end(), pixels.begin(), [this](const Point& point) {
        return ToPixels(point);
    });
    m_figure.Clip(m_frame);
    m_figure.DrawLine(pixels, width, color);
    m_figure.Clip(std::nullopt);
}

void
Plot::DrawColorBar(double lowest, double highest, const std::string& label)
{
    constexpr int SHADES = 128;
    const Rectangle bar{{m_frame.high.x + 18, m_frame.low.y},
                        {m_frame.high.x + 38, m_frame.high.y}};
    std::vector<Color> shades(SHADES);
    for (int i = 0; i < SHADES; ++i)
    {
        shades[i] = GetScaleColor(1 - (i + 0.5) / SHADES);
    }
    m_figure.DrawImage(shades, 1, bar);
    for (const double value : FindTicks(lowest, highest, bar.GetSize().y, 30))
    {
        const Point foot{bar.high.x,
                         bar.high.y - (value - lowest) / (highest - lowest) * bar.GetSize().y};
        m_figure.DrawLine({foot, foot + Point{TICK, 0}}, 1, BLACK);
        m_figure.DrawText(FormatTick(value), foot + Point{2 * TICK, 0}, {0, 0.5});
    }
    m_figure.DrawText(label,
                      {bar.high.x + 62, (bar.low.y + bar.high.y) / 2},
                      {0.5, 0},
                      BLACK,
                      true);
}

void
Plot::DrawLegend(const std::vector<std::pair<std::string, Color>>& entries)
{
    Point at{m_frame.high.x + 10, m_frame.low.y};
    for (const auto& [name, color] : entries)
    {
        if (at.y < m_frame.high.y + BOTTOM / 2)
        {
            m_figure.Fill({at, at + Point{12, 12}}, color);
            m_figure.DrawText(name, at + Point{18, 1}, {0, 0});
        }
        at.y += 20;
    }
}

} // namespace mrfdpf
