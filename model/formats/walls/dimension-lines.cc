#include "formats/walls/dimension-lines.h"

namespace mrfdpf
{
namespace
{

/// @return for each line, how many ticks it has
std::vector<int>
CountTicks(const std::vector<Segment>& lines, const PieceIndex& index)
{
    std::vector<int> counts(lines.size());
    for (const Segment& tick : lines)
    {
        const double length = tick.GetLength();
        const Point middle = GetMiddle(tick);
        std::vector<size_t> slanted;
        for (const size_t near : length > 0.03 && length < 0.5
                                     ? index.FindNear({middle, middle}, length / 6)
                                     : std::vector<size_t>())
        {
            const double cosine = std::abs(lines[near].GetDirection().Dot(tick.GetDirection()));
            const bool crosses =
                (lines[near].FindNearest(middle) - middle).GetLength() < length / 6;
            if (crosses && std::abs(cosine - std::sqrt(0.5)) < 0.05 &&
                lines[near].GetLength() > length)
            {
                slanted.push_back(near);
            }
        }
        for (const size_t line : slanted)
        {
            counts[line] +=
                std::any_of(slanted.begin(),
                            slanted.end(),
                            [&](size_t other) { return !AreParallel(lines[line], lines[other]); })
                    ? 1
                    : 0;
        }
    }
    return counts;
}

} // namespace

PieceIndex
FindDimensionLines(const std::vector<Segment>& lines)
{
    constexpr size_t FEWEST_LINES = 3; // So that a stray stroke through a corner takes no wall

    const std::vector<int> counts = CountTicks(lines, PieceIndex(lines));
    std::vector<Segment> ticked;
    for (size_t i = 0; i < lines.size(); ++i)
    {
        if (counts[i] > 0)
        {
            ticked.push_back(lines[i]);
        }
    }
    return PieceIndex(ticked.size() >= FEWEST_LINES ? ticked : std::vector<Segment>());
}

std::vector<Shape>
EraseDimensions(std::vector<Shape> shapes, const PieceIndex& dimensions)
{
    constexpr double LARGEST_FIGURE = 0.45;
    const auto isDimension = [&](const Path& path) {
        const std::optional<Rectangle> box = FindBounds({path});
        if (box && box->GetSize().GetLength() < LARGEST_FIGURE)
        {
            return dimensions.Covers(path[0], LARGEST_FIGURE) &&
                   (!IsClosed(path) || path.size() > 5 ||
                    dimensions.Covers(path[0], LARGEST_FIGURE / 4));
        }
        const std::vector<Segment> steps =
            IsClosed(path) ? std::vector<Segment>() : ListSegments(path);
        return !steps.empty() && std::all_of(steps.begin(), steps.end(), [&](const Segment& step) {
            return dimensions.FindCoveredShare(step, 1e-4) > 0.99;
        });
    };
    for (Shape& shape : shapes)
    {
        std::vector<Path>& paths = shape.paths;
        paths.erase(std::remove_if(paths.begin(), paths.end(), isDimension), paths.end());
    }
    return shapes;
}

} // namespace mrfdpf
