#include "formats/walls/glazing.h"

#include "formats/shapes/plan.h"
#include "formats/walls/shape-walls.h"
#include "formats/walls/solid-walls.h"
#include "formats/walls/strips.h"

namespace mrfdpf
{
namespace
{

constexpr double THICKEST_GLASS = 0.03;
constexpr double NARROWEST_WINDOW = 0.35;
constexpr double WIDEST_WINDOW = 8;
constexpr double WIDEST_BAY = 2.6;

PieceIndex
IndexGlass(const Strips& strips)
{
    std::vector<Piece> thin;
    for (const Strip& strip : strips.GetAll())
    {
        if (strip.gap <= THICKEST_GLASS)
        {
            thin.push_back(strip.ToPiece());
        }
    }
    return PieceIndex(std::move(thin));
}

/// Frames are thin too, so the glass is the thinnest, or else the nearest to the middle.
Pane
Glaze(const Piece& frame, const PieceIndex& thin)
{
    Pane pane{{frame.line, Plan::USUAL_PANE}, frame};
    std::pair<double, double> best{INFINITY, 0};
    for (const size_t near : thin.FindNear(frame.line, frame.thickness / 2))
    {
        const Piece& strip = thin[near];
        const std::optional<Span> inside = frame.FindCover(strip.line, 0, 0);
        const double offset = FindOffset(GetMiddle(strip.line), frame.line);
        if (inside && AreParallel(frame.line, strip.line) &&
            inside->second - inside->first > 0.3 * frame.line.GetLength() &&
            std::pair(strip.thickness, std::abs(offset)) < best)
        {
            best = {strip.thickness, std::abs(offset)};
            const Point shift = frame.line.GetDirection().TurnLeft() * offset;
            pane.glass = {{frame.line.from + shift, frame.line.to + shift}, strip.thickness};
            pane.isMeasured = true;
        }
    }
    return pane;
}

/// @return the stretches of a wall that have a line inside, clear of both faces
std::vector<Span>
FindLined(const Piece& wall, const PieceIndex& lines)
{
    constexpr double PLASTER = 0.03;
    std::vector<Span> plain{{0, wall.line.GetLength()}};
    for (const size_t near : lines.FindNear(wall.line, wall.thickness / 2))
    {
        const Segment& line = lines[near].line;
        if (AreParallel(wall.line, line) && line.GetLength() > 0.15 &&
            std::abs(FindOffset(GetMiddle(line), wall.line)) < wall.thickness / 2 - PLASTER)
        {
            const auto [low, high] = Project(line, wall.line);
            Subtract(plain, {low - 0.06, high + 0.06}); // Over mullions, and up to the jambs
        }
    }
    std::vector<Span> lined{{0, wall.line.GetLength()}};
    for (const Span& span : plain)
    {
        Subtract(lined, {span.first - 0.06, span.second + 0.06});
    }
    return lined;
}

Strips
FindStripsIn(const Piece& frame, const PieceIndex& lines, double widest)
{
    std::vector<Segment> inside;
    for (const size_t near : lines.FindNear(frame.line, frame.thickness / 2 + 0.06))
    {
        const std::optional<Span> span = frame.FindCover(lines[near].line, 0.06, 0);
        if (span && span->second - span->first > 0.1 && AreParallel(frame.line, lines[near].line))
        {
            inside.push_back(Cut(lines[near].line, *span));
        }
    }
    return {inside, widest};
}

/// Plaster is a thin pair of lines too, but no mullions break it.
bool
IsCurtainWall(const Piece& wall, const PieceIndex& lines)
{

    std::vector<Span> plain{{0, wall.line.GetLength()}};
    size_t bays = 0;
    const Strips strips = FindStripsIn(wall, lines, THICKEST_GLASS);
    for (const Strip& strip : strips.GetAll())
    {
        const double before = SumSpans(plain);
        if (strip.sides[0].GetLength() > NARROWEST_WINDOW &&
            strip.sides[0].GetLength() < WIDEST_BAY)
        {
            Subtract(plain, Project(strip.sides[0], wall.line));
        }
        bays += SumSpans(plain) < before - NARROWEST_WINDOW / 2 ? 1 : 0;
    }
    return bays >= 2 && plain.size() + 1 >= bays && SumSpans(plain) < 0.35 * wall.line.GetLength();
}

/// @return the gap from a wall's end to the next wall in its line
std::optional<Piece>
FindGap(const Piece& wall, bool atEnd, const PieceIndex& walls)
{
    const double length = wall.line.GetLength();
    const Segment ahead =
        Cut(wall.line, atEnd ? Span{length, length + WIDEST_WINDOW} : Span{0, -WIDEST_WINDOW});
    const std::vector<Span> open = walls.FindUncovered(ahead, DRAWING_SLACK);
    if (open.empty() || open[0].first > 2 * DRAWING_SLACK || open[0].second < NARROWEST_WINDOW ||
        open[0].second > WIDEST_WINDOW - DRAWING_SLACK)
    {
        return std::nullopt;
    }
    Piece gap = wall;
    gap.line = Cut(ahead, {0, open[0].second + DRAWING_SLACK});
    return gap;
}

/// A threshold has one line or two. A window has more, or two close ones.
bool
IsGlazed(const Piece& gap, const PieceIndex& lines)
{
    const Strips strips = FindStripsIn(gap, lines, gap.thickness + 0.12);
    double spanned = 0;
    for (const Strip& strip : strips.GetAll())
    {
        spanned +=
            strip.sides[0].GetLength() * (strip.gap < std::min(0.06, gap.thickness / 2) ? 2 : 1);
    }
    return spanned > 1.5 * gap.line.GetLength();
}

} // namespace

std::vector<Pane>
TracePanes(const std::vector<Shape>& shapes)
{
    constexpr double DEEPEST_FRAME = 0.7;
    constexpr double SHORTEST_LONE_LINE = 0.55;
    const std::vector<Segment> lines = ListSegments(shapes);
    const Strips strips(lines, Tracing().widest);
    std::vector<Path> outlines;
    for (const Strip& strip : strips.GetAll())
    {
        outlines.push_back(strip.GetOutline());
    }
    const PieceIndex thin = IndexGlass(strips);
    const PieceIndex drawn(lines);
    std::vector<Pane> panes;
    std::vector<Piece> frames;
    for (const Region& bundle : Region(outlines).Closed(0.12).Split())
    {
        const Piece whole = FindEnvelope(bundle);
        const bool isStraight = whole.thickness < DEEPEST_FRAME &&
                                (whole.line.GetLength() < 2.5 ||
                                 bundle.GetArea() > 0.3 * whole.thickness * whole.line.GetLength());
        for (const Piece& frame : isStraight ? std::vector{whole} : TraceSolid(bundle))
        {
            frames.push_back(frame);
            if (!isStraight || frame.line.GetLength() >= NARROWEST_WINDOW)
            {
                panes.emplace_back(Glaze(frame, thin)).hasInnerLines =
                    !FindLined(frame, drawn).empty();
            }
        }
    }
    const PieceIndex framed(std::move(frames));
    for (size_t face = 0; face < lines.size(); ++face)
    {
        for (const Span& span :
             strips.GetRun(face) >= SHORTEST_LONE_LINE ? strips.GetFree(face) : std::vector<Span>())
        {
            if (const Segment line = Cut(lines[face], span);
                framed.FindCoveredShare(line, 0.03) < 0.5)
            {
                panes.push_back({{line, Plan::USUAL_PANE}, {line}});
            }
        }
    }
    return panes;
}

std::vector<Pane>
FindCurtainWalls(const std::vector<Piece>& pieces)
{
    constexpr double MULLION = 0.1;
    std::vector<Piece> bays;
    for (const Piece& piece : pieces)
    {
        const double length = piece.line.GetLength();
        if (piece.thickness > 0 && piece.thickness <= THICKEST_GLASS && !piece.isFilled &&
            length > NARROWEST_WINDOW && length < WIDEST_BAY)
        {
            bays.emplace_back(piece).line = Cut(piece.line, {-MULLION / 2, length + MULLION / 2});
        }
    }
    std::vector<Pane> panes;
    for (const Piece& row : MergeRuns(bays))
    {
        if (row.line.GetLength() > WIDEST_BAY + MULLION)
        {
            panes.push_back({{row.line, Plan::USUAL_PANE}, row});
        }
    }
    return panes;
}

std::vector<Pane>
FindWindows(const std::vector<Piece>& walls, const std::vector<Segment>& lines)
{

    constexpr double JAMB = 0.15;
    const PieceIndex lineIndex(lines);
    const PieceIndex index(walls);
    std::vector<std::vector<Span>> lined;
    lined.reserve(walls.size());
    for (const Piece& wall : walls)
    {
        lined.push_back(wall.isFilled ? std::vector<Span>() : FindLined(wall, lineIndex));
    }
    std::vector<Pane> panes;
    const auto add = [&](const Piece& frame) {
        panes.push_back(Glaze(frame, IndexGlass(FindStripsIn(frame, lineIndex, THICKEST_GLASS))));
    };
    for (size_t i = 0; i < walls.size(); ++i)
    {
        const Piece& wall = walls[i];
        // 2 if a plain wall goes straight on past this end, and 1 if it meets any other.
        const auto rateJamb = [&](double end, double sign, bool mustBeFilled) {
            const Point at = Cut(wall.line, {end + sign * JAMB, 0}).from;
            const auto goesOn = [&](size_t other) {
                const double along = Project({at, at}, walls[other].line).first;
                return AreParallel(wall.line, walls[other].line) &&
                       walls[other].thickness > 0.6 * wall.thickness &&
                       (walls[other].isFilled || !mustBeFilled) &&
                       std::none_of(lined[other].begin(),
                                    lined[other].end(),
                                    [&](const Span& span) {
                                        return span.first < along && along < span.second;
                                    });
            };
            return index.Covers(at, 0.01, goesOn)                                    ? 2
                   : index.Covers(Cut(wall.line, {end + sign * 0.03, 0}).from, 0.01) ? 1
                                                                                     : -2;
        };
        const bool isPlain = lined[i].empty();
        for (const Span& span : isPlain ? std::vector{Span{0, wall.line.GetLength()}} : lined[i])
        {
            const double width = span.second - span.first;
            if (wall.thickness > 0 && !wall.isFilled && width >= NARROWEST_WINDOW &&
                width <= WIDEST_WINDOW &&
                rateJamb(span.first, -1, isPlain) + rateJamb(span.second, 1, isPlain) >=
                    (isPlain ? 4 : 3))
            {
                Piece frame = wall;
                frame.line = Cut(wall.line, span);
                add(frame);
            }
        }
        if (wall.thickness > 0 && !wall.isFilled && IsCurtainWall(wall, lineIndex))
        {
            add(wall);
        }
        for (const bool atEnd : {false, true})
        {
            if (const std::optional<Piece> gap =
                    wall.thickness > 0 ? FindGap(wall, atEnd, index) : std::nullopt;
                gap && IsGlazed(*gap, lineIndex))
            {
                add(*gap);
            }
        }
    }
    return panes;
}

} // namespace mrfdpf
