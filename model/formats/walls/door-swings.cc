#include "formats/walls/door-swings.h"

#include <utility>

namespace mrfdpf
{
namespace
{

constexpr double LEAF_SLACK = 0.12; // Of the radius

double
FindTurn(const Segment& a, const Segment& b)
{
    return std::atan2(a.GetDirection().Cross(b.GetDirection()),
                      a.GetDirection().Dot(b.GetDirection()));
}

std::optional<Swing>
FitSwing(const std::vector<Segment>& steps, size_t first, size_t last)
{
    constexpr double ROUNDNESS = 0.04;
    const Point start = steps[first].from;
    const Point middle = steps[(first + last + 1) / 2].from - start;
    const Point end = steps[last].to - start;
    const double turn = middle.Cross(end);
    const Point hinge =
        start + (middle * end.Dot(end) - end * middle.Dot(middle)).TurnLeft() * (1 / (2 * turn));
    Swing swing{hinge, {turn > 0 ? start : start + end, turn > 0 ? start + end : start}};
    const Point from = swing.tips[0] - hinge;
    const Point to = swing.tips[1] - hinge;
    swing.degrees = std::atan2(from.Cross(to), from.Dot(to)) * 180 / PI;
    bool fits = swing.degrees > 10 && swing.degrees < 125;
    for (size_t i = first; fits && i <= last; ++i)
    {
        fits = std::abs((steps[i].to - hinge).GetLength() / swing.GetRadius() - 1) < ROUNDNESS;
    }
    return fits ? std::optional(swing) : std::nullopt;
}

void
AddArcs(const Path& path, std::vector<Swing>& swings)
{
    constexpr size_t FEWEST_STEPS = 4;
    const std::vector<Segment> steps = ListSegments(path);
    for (size_t first = 0, last = 0; first < steps.size(); first = ++last)
    {
        for (; last + 1 < steps.size(); ++last)
        {
            const double turn = FindTurn(steps[last], steps[last + 1]);
            const double growth = steps[last + 1].GetLength() / steps[last].GetLength();
            if (std::abs(turn) < 0.003 || std::abs(turn) > 0.42 || growth > 2.5 || growth < 0.4 ||
                turn * FindTurn(steps[first], steps[first + 1]) < 0)
            {
                break;
            }
        }
        if (const std::optional<Swing> swing =
                last + 1 >= first + FEWEST_STEPS ||
                        (first == 0 && last > 0 && last + 1 == steps.size())
                    ? FitSwing(steps, first, last)
                    : std::nullopt)
        {
            swings.push_back(*swing);
        }
    }
}

} // namespace

bool
Swing::Holds(const Point& point) const
{
    const double slack = 0.07 * GetRadius();
    const Point bisector = tips[0] + tips[1] - hinge * 2;
    return (point - hinge).GetLength() < GetRadius() + slack &&
           FindOffset(point, {hinge, tips[0]}) > -slack &&
           FindOffset(point, {hinge, tips[1]}) < slack &&
           (point - hinge).Dot(bisector) > -1.5 * slack * bisector.GetLength();
}

std::vector<Swing>
FindSwings(const std::vector<Shape>& shapes, const PieceIndex& lines, bool areDoors)
{
    std::vector<Swing> arcs;
    Path chain; // Plotters write an arc as one line after another
    for (const Shape& shape : shapes)
    {
        for (const Path& path : shape.paths)
        {
            if (path.size() > 2)
            {
                AddArcs(path, arcs);
            }
            else if (!chain.empty() && !path.empty() &&
                     (chain.back() - path[0]).GetLength() < MeasurePath(path) / 20)
            {
                chain.push_back(path.back());
            }
            else
            {
                AddArcs(std::exchange(chain, path), arcs);
            }
        }
    }
    AddArcs(chain, arcs);

    std::vector<Swing> swings;
    for (Swing& arc : arcs)
    {
        const double slack = LEAF_SLACK * arc.GetRadius() * std::min(1.0, arc.degrees / 60);
        const auto joins = [&](const Point& a, const Point& b, const Point& tip) {
            return (a - arc.hinge).GetLength() < slack && (b - tip).GetLength() < slack;
        };
        for (const size_t near : lines.FindNear({arc.hinge, arc.hinge}, slack))
        {
            const auto [from, to] = lines[near].line;
            for (const int end : {0, 1})
            {
                arc.hasLeaf[end] = arc.hasLeaf[end] || joins(from, to, arc.tips[end]) ||
                                   joins(to, from, arc.tips[end]);
            }
        }
        if ((areDoors && arc.degrees > 25) || arc.hasLeaf[0] || arc.hasLeaf[1])
        {
            swings.push_back(arc);
        }
    }
    return swings;
}

std::vector<Shape>
EraseSwings(std::vector<Shape> shapes, const std::vector<Swing>& swings)
{
    if (swings.empty())
    {
        return shapes;
    }
    std::vector<Piece> chords;
    chords.reserve(swings.size());
    for (const Swing& swing : swings)
    {
        chords.push_back({{swing.tips[0], swing.tips[1]}, 2.2 * swing.GetRadius()});
    }
    const PieceIndex index(std::move(chords));
    const auto isSwept = [&](const Segment& line) {
        const std::vector<size_t> near = index.FindNear({line.from, line.from}, 0);
        return std::any_of(near.begin(), near.end(), [&](size_t i) {
            return swings[i].Holds(line.from) && swings[i].Holds(line.to);
        });
    };
    for (Shape& shape : shapes)
    {
        std::vector<Path> kept;
        for (const Path& path : shape.paths)
        {
            const std::vector<Segment> steps = ListSegments(path);
            const auto swept =
                static_cast<size_t>(std::count_if(steps.begin(), steps.end(), isSwept));
            // A wall's outline may touch a swing with one jamb.
            if (swept == 0 ||
                (swept < steps.size() && (shape.isFilled || (IsClosed(path) && swept < 3))))
            {
                kept.push_back(path);
                continue;
            }
            for (const Segment& step : steps)
            {
                if (!isSwept(step))
                {
                    kept.push_back({step.from, step.to});
                }
            }
        }
        shape.paths = std::move(kept);
    }
    return shapes;
}

std::optional<Segment>
FindDoorway(const Swing& swing, const PieceIndex& walls)
{
    constexpr double FRAME = 0.15;
    // A gap between two jambs is surest, and then a wall that is drawn through. The leaf is
    // elsewhere.
    std::array<int, 2> ratings{};
    std::array<bool, 2> isPlaced{};
    for (const int end : {0, 1})
    {
        const Segment radius{swing.hinge, swing.tips[end]};
        const auto liesAlong = [&](size_t wall) {
            return std::abs(radius.GetDirection().Cross(walls[wall].line.GetDirection())) < 0.15;
        };
        const Point beyond = radius.GetDirection() * (FRAME / 2);
        const bool isInWall = walls.FindCoveredShare(radius, 0.04, liesAlong) > 0.7;
        const int jambs = (walls.Covers(radius.from - beyond, FRAME / 2) ? 1 : 0) +
                          (walls.Covers(radius.to + beyond, FRAME / 2) ? 1 : 0);
        isPlaced[end] = isInWall || jambs == 2;
        ratings[end] =
            (isInWall     ? 2
             : jambs == 2 ? 5
                          : 0) -
            (swing.hasLeaf[end] ? 2 : 0) +
            (!isInWall && walls.Covers(radius.to + beyond, FRAME / 2, liesAlong) ? 1 : 0);
    }
    const int best = ratings[0] > ratings[1] ? 0 : 1;
    return ratings[0] != ratings[1] && isPlaced[best]
               ? std::optional(Segment{swing.hinge, swing.tips[best]})
               : std::nullopt;
}

} // namespace mrfdpf
