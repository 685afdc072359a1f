#include "pictures/original-picture.h"

#include "base/diagnostics.h"
#include "formats/images/image.h"

namespace mrfdpf
{
namespace
{

constexpr Color ORIGINAL{0.62, 0.62, 0.62};
constexpr Color LEFT_OUT{0.9, 0.35, 0.85};
constexpr Color DOORWAY{0, 0.6, 0.55};

void
Mention(Legend& legend, const std::string& name, const Color& color)
{
    if (std::none_of(legend.begin(), legend.end(), [&](const auto& entry) {
            return entry.first == name;
        }))
    {
        legend.emplace_back(name, color);
    }
}

/// The marks are all drawn as left out. The walls then cover those that were traced.
void
DrawBackdrop(const Original::Backdrop& backdrop,
             const Rectangle& area,
             Figure& figure,
             const Plot& plot)
{
    const Image image(backdrop.file);
    const auto columns = static_cast<int>(std::ceil(plot.GetFrame().GetSize().x));
    const auto rows = static_cast<int>(std::ceil(plot.GetFrame().GetSize().y));
    const double metresPerSample = area.GetSize().x / columns;
    const int samples =
        std::clamp(static_cast<int>(std::ceil(metresPerSample / backdrop.right.GetLength())), 1, 6);
    std::vector<Color> pixels(static_cast<size_t>(columns) * rows, Color{});
    for (size_t i = 0; i < pixels.size(); ++i)
    {
        const size_t row = i / columns;
        for (int sample = 0; sample < samples * samples; ++sample)
        {
            const int sampleRow = sample / samples;
            const Point share{
                (static_cast<double>(i % columns) + (sample % samples + 0.5) / samples) / columns,
                (static_cast<double>(row) + (sampleRow + 0.5) / samples) / rows};
            const Point from = Point{area.low.x + share.x * area.GetSize().x,
                                     area.high.y - share.y * area.GetSize().y} -
                               backdrop.corner;
            const Point at = Point{from.Dot(backdrop.right), from.Dot(backdrop.down)} *
                             (1 / backdrop.right.Dot(backdrop.right));
            Color color = WHITE;
            if (at.x >= 0 && at.y >= 0 && at.x < image.width && at.y < image.height)
            {
                const size_t index =
                    static_cast<size_t>(at.y) * image.width + static_cast<size_t>(at.x);
                const double grey =
                    1 - (1 - GetBrightness(image.pixels[index])) * (1 - ORIGINAL.red);
                color = backdrop.isMarked.at(index) ? LEFT_OUT : Color{grey, grey, grey};
            }
            const double weight = 1.0 / (samples * samples);
            pixels[i] = {pixels[i].red + weight * color.red,
                         pixels[i].green + weight * color.green,
                         pixels[i].blue + weight * color.blue};
        }
    }
    figure.DrawImage(pixels, columns, plot.GetFrame());
}

} // namespace

Rectangle
IncludeOriginal(const Original& original, const Rectangle& area)
{
    const Rectangle near = area.Grown(area.GetSize().GetLength() / 3);
    Rectangle shown = area;
    for (const Original::Line& line : original.lines)
    {
        for (const Point& point : line.points)
        {
            shown = near.Contains(point) ? shown.Including(point) : shown;
        }
    }
    return shown;
}

void
DrawOriginal(const Original& original,
             size_t storey,
             const Rectangle& area,
             Figure& figure,
             Plot& plot,
             Legend& legend)
{
    if (original.backdrop && original.backdrop->storey == storey)
    {
        DrawBackdrop(*original.backdrop, area, figure, plot);
        Mention(legend, "left out", LEFT_OUT);
    }
    for (const Original::Line& line : original.lines)
    {
        if (line.storey == storey)
        {
            plot.DrawCurve(line.points, line.isLeftOut ? LEFT_OUT : ORIGINAL, 0.7);
            Mention(legend,
                    line.isLeftOut ? "left out" : "original",
                    line.isLeftOut ? LEFT_OUT : ORIGINAL);
        }
    }
    for (const Original::Line& doorway : original.doorways)
    {
        if (doorway.storey == storey)
        {
            plot.DrawCurve(doorway.points, DOORWAY, 1.5);
            Mention(legend, "doorway", DOORWAY);
        }
    }
}

void
DrawScaleBar(Figure& figure, const Plot& plot)
{
    constexpr double LONGEST_PIXELS = 110;
    const double pixelsPerMetre = plot.ToPixels({1, 0}).x - plot.ToPixels({}).x;
    const double most = LONGEST_PIXELS / pixelsPerMetre;
    const double decade = std::pow(10, std::floor(std::log10(most)));
    const double metres = decade * (most >= 5 * decade ? 5 : most >= 2 * decade ? 2 : 1);
    const Point from = plot.GetFrame().high + Point{10, 22};
    const Point to = from + Point{metres * pixelsPerMetre, 0};
    figure.DrawLine({from - Point{0, 6}, from, to, to - Point{0, 6}}, 2, BLACK);
    figure.DrawText(Concat(metres, " m"), (from + to) * 0.5 + Point{0, 7}, {0.5, 0});
}

} // namespace mrfdpf
