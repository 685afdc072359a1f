#include "formats/walls/proportions.h"

#include "formats/walls/door-swings.h"
#include "formats/walls/shape-walls.h"

#include <iomanip>

namespace mrfdpf
{
namespace
{

/// Values with their weights.
using Samples = std::vector<std::pair<double, double>>;

std::optional<double>
FindMedian(Samples samples)
{
    std::sort(samples.begin(), samples.end());
    double rest = 0;
    for (const auto& sample : samples)
    {
        rest += sample.second / 2;
    }
    for (const auto& [value, weight] : samples)
    {
        if ((rest -= weight) <= 0)
        {
            return value;
        }
    }
    return std::nullopt;
}

/// @return where a ray at right angles through a point meets parallel lines, from that point
std::vector<double>
CastAcross(const Point& point, const Segment& own, const std::vector<Segment>& lines)
{
    const Point along = own.GetDirection();
    std::vector<double> hits;
    for (const Segment& line : lines)
    {
        if (((line.from - point).Dot(along) > 0) != ((line.to - point).Dot(along) > 0) &&
            AreParallel(own, line))
        {
            hits.push_back(along.Cross(line.FindNearest(point) - point));
        }
    }
    std::sort(hits.begin(), hits.end());
    return hits;
}

/// @return the width of the bundle of close lines around 0, and the wider gap beside it
std::pair<double, double>
MeasureBundle(const std::vector<double>& hits)
{
    constexpr double ROOM_TO_WALL = 5;
    Samples gaps;
    for (size_t i = 1; i < hits.size(); ++i)
    {
        gaps.emplace_back(hits[i] - hits[i - 1], std::sqrt(hits[i] - hits[i - 1]));
    }
    const double usual = FindMedian(gaps).value_or(0);
    const auto nearest = std::min_element(hits.begin(), hits.end(), [](double a, double b) {
        return std::abs(a) < std::abs(b);
    });
    auto low = nearest;
    auto high = nearest;
    while (low != hits.begin() && *low - low[-1] < usual / ROOM_TO_WALL)
    {
        --low;
    }
    while (high + 1 != hits.end() && high[1] - *high < usual / ROOM_TO_WALL)
    {
        ++high;
    }
    return {*high - *low,
            std::max(low == hits.begin() ? 0 : *low - low[-1],
                     high + 1 == hits.end() ? 0 : high[1] - *high)};
}

/// Each quantity is log-normal, with tails that let no single one decide.
double
Surprise(const std::optional<double>& value, double scale, double usual, double below, double above)
{
    constexpr double MOST = 9;
    const double steps = value ? std::log(*value * scale / usual) : 0;
    const double square = std::pow(steps / (steps < 0 ? below : above), 2) / 2;
    return square < MOST ? square : MOST + std::log(square / MOST);
}

} // namespace

Proportions::Proportions(const std::vector<Shape>& walls,
                         const std::vector<Shape>& doors,
                         const std::vector<Shape>& others)
{
    constexpr int RAYS = 300;
    std::vector<Segment> lines;
    std::vector<double> widths;
    double total = 0;
    for (const Shape& shape : walls)
    {
        for (const Segment& line : ListAllSegments(shape.paths))
        {
            lines.push_back(line);
            widths.push_back(shape.width);
            total += line.GetLength();
        }
    }
    Samples thicknesses;
    Samples rooms;
    std::optional<Rectangle> box;
    double next = total / RAYS / 2;
    for (size_t i = 0; i < lines.size(); ++i)
    {
        box = Unite(box, Rectangle::Around(lines[i]));
        for (; next < lines[i].GetLength(); next += total / RAYS)
        {
            const std::vector<double> hits =
                CastAcross(Cut(lines[i], {next, 0}).from, lines[i], lines);
            const auto [bundle, gap] = hits.empty() ? std::pair(0.0, 0.0) : MeasureBundle(hits);
            const double thickness = std::max(widths[i], bundle > gap / 500 ? bundle : 0);
            if (thickness > 0)
            {
                thicknesses.push_back({thickness, 1});
            }
            // A lone wall's other face is no room.
            if (gap > lines[i].GetLength() / 12 || bundle > 0)
            {
                rooms.push_back({gap, 1});
            }
        }
        next -= lines[i].GetLength();
    }
    size = box ? std::max(box->GetSize().x, box->GetSize().y) : 0;
    wall = thicknesses.size() > RAYS / 2 ? FindMedian(thicknesses) : std::nullopt;
    room = rooms.size() > RAYS / 3 ? FindMedian(rooms) : std::nullopt;
    const PieceIndex leaves(ListSegments(others));
    std::vector<Swing> swings = FindSwings(others, leaves, false);
    swings = swings.empty() ? FindSwings(doors, leaves, true) : swings;
    Samples radii;
    for (const Swing& swing : swings)
    {
        // Handles and rounded corners are arcs too, but small.
        const double radius = swing.GetRadius();
        if (std::abs(swing.degrees - 90) < 15 && radius < size / 2 &&
            radius > std::max(room.value_or(0) / 40, 1.2 * wall.value_or(0)))
        {
            radii.push_back({radius, radius * radius});
        }
    }
    door = FindMedian(radii);
    Samples lengths;
    for (const Segment& line : ListSegments(doors))
    {
        lengths.emplace_back(line.GetLength(), line.GetLength() * line.GetLength());
    }
    leaf = FindMedian(lengths);
}

double
Proportions::FindMisfit(double scale, bool isLenient) const
{
    return Surprise(wall, scale, 0.19, 0.6, isLenient ? 0.7 : 0.55) +
           Surprise(door, scale, 0.85, 0.2, 0.2) +
           Surprise(height, scale, 3, 0.25, isLenient ? 1.6 : 0.45) +
           Surprise(room, scale, 3.8, 0.7, isLenient ? 1.6 : 0.95) +
           Surprise(size, scale, 20, 0.9, isLenient ? 2 : 1.5);
}

double
Proportions::GuessScale() const
{
    double best = 1 / size;
    for (int step = 0; step < 700; ++step)
    {
        const double scale = std::pow(1.01, step) / size;
        best = FindMisfit(scale) < FindMisfit(best) ? scale : best;
    }
    return best;
}

std::string
Proportions::Describe(double scale) const
{
    std::string text = Concat(std::setprecision(3), size * scale, " m long");
    const char* joint = ", with ";
    for (const auto& [name, value] : {std::pair{"walls", wall}, {"doors", door}, {"rooms", room}})
    {
        if (value)
        {
            text += Concat(std::setprecision(2), joint, name, " of ", *value * scale, " m");
            joint = ", ";
        }
    }
    return text;
}

} // namespace mrfdpf
