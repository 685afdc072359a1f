#include "formats/walls/solid-walls.h"

#include "base/rounding.h"
#include "formats/walls/strips.h"

namespace mrfdpf
{
namespace
{

/// The stretches where two edges face each other across the solid.
std::vector<Piece>
PairEdges(const Region& solid)
{
    constexpr double THICKEST = 3;
    const std::vector<Segment> edges = ListAllSegments(solid.GetRings());
    double perimeter = 0;
    for (const Segment& edge : edges)
    {
        perimeter += edge.GetLength();
    }
    const double widest = std::min(THICKEST, 0.7 + 6 * solid.GetArea() / perimeter);
    const auto isSolid = [&](const Piece& piece) {
        const Point aside = piece.line.GetDirection().TurnLeft() * (0.3 * piece.thickness);
        return solid.Contains(GetMiddle(piece.line) + aside) &&
               solid.Contains(GetMiddle(piece.line) - aside);
    };
    Strips strips(edges, widest, true);
    std::vector<Piece> all;
    for (const Strip& strip : strips.GetAll())
    {
        all.push_back(strip.ToPiece());
    }
    const PieceIndex index(all);
    std::vector<bool> isChosen(all.size());
    std::vector<Strip> chosen;
    for (size_t i = 0; i < all.size(); ++i)
    {
        // A wall's two ends face each other too, through the wall that is found already.
        const Point across = all[i].line.GetDirection().TurnLeft() * (all[i].thickness / 2);
        const Segment chord{GetMiddle(all[i].line) - across, GetMiddle(all[i].line) + across};
        if (all[i].thickness > 0 &&
            index.FindCoveredShare(chord, 0, [&](size_t near) { return isChosen[near]; }) < 0.3 &&
            isSolid(all[i]))
        {
            isChosen[i] = true;
            strips.Take(chosen.emplace_back(strips.GetAll()[i]));
        }
    }
    strips.CarryOn(chosen, widest, isSolid);
    std::vector<Piece> pieces;
    pieces.reserve(chosen.size());
    for (const Strip& strip : chosen)
    {
        pieces.push_back(strip.ToPiece());
    }
    return MergeRuns(std::move(pieces));
}

/// Wedges and blobs become slices of the same area, which lie face to face.
void
AddSlices(const Region& rest, std::vector<Piece>& pieces)
{
    constexpr double SLICE = 0.2;
    constexpr double NEARLY_A_BOX = 0.75;
    constexpr double THICKEST = 3;
    constexpr double MOST_SLICES = 50;
    const Piece whole = FindEnvelope(rest);
    const bool isBox = whole.thickness <= THICKEST &&
                       rest.GetArea() > NEARLY_A_BOX * whole.thickness * whole.line.GetLength();
    const int count =
        isBox ? 1 : static_cast<int>(std::min(MOST_SLICES, std::ceil(whole.thickness / SLICE)));
    const double width = whole.thickness / count;
    for (int i = 0; i < count; ++i)
    {
        const Point shift =
            whole.line.GetDirection().TurnLeft() * ((i + 0.5) * width - whole.thickness / 2);
        const Piece band{{whole.line.from + shift, whole.line.to + shift}, width};
        for (const Region& part : rest.Within(Region({band.GetOutline()})).Split())
        {
            Span span{INFINITY, -INFINITY};
            for (const Segment& edge : ListAllSegments(part.GetRings()))
            {
                const auto [low, high] = Project(edge, band.line);
                span = {std::min(span.first, low), std::max(span.second, high)};
            }
            // A lone slice keeps its length, so that a tapered wall has no gap.
            const double length = span.second - span.first;
            const double trim = count == 1 ? 0 : (length - part.GetArea() / width) / 2;
            if (length - 2 * trim > DRAWING_SLACK)
            {
                pieces.push_back({Cut(band.line, {span.first + trim, span.second - trim}),
                                  Round(part.GetArea() / (length - 2 * trim), 1000)});
            }
        }
    }
}

/// A round or many-sided column, which has no length.
bool
IsBlob(const Region& solid)
{
    constexpr size_t FEWEST_POINTS = 7;
    const Piece whole = FindEnvelope(solid);
    const double length = whole.line.GetLength();
    return solid.GetRings().size() == 1 && solid.GetRings()[0].size() >= FEWEST_POINTS &&
           std::max(length, whole.thickness) < 1.3 * std::min(length, whole.thickness) &&
           solid.GetArea() > 0.7 * length * whole.thickness;
}

} // namespace

std::vector<Piece>
TraceSolid(const Region& solid)
{
    constexpr double SLIVER = 0.03;
    std::vector<Piece> pieces;
    for (const Region& part : solid.Split())
    {
        const std::vector<Piece> paired = IsBlob(part) ? std::vector<Piece>() : PairEdges(part);
        std::vector<Path> outlines;
        outlines.reserve(paired.size());
        for (const Piece& piece : paired)
        {
            outlines.push_back(pieces.emplace_back(piece).GetOutline());
        }
        for (const Region& rest : part.Without(Region(outlines)).Opened(SLIVER).Split())
        {
            AddSlices(rest, pieces);
        }
    }
    pieces.erase(std::remove_if(pieces.begin(),
                                pieces.end(),
                                [](const Piece& piece) { return piece.thickness <= 0; }),
                 pieces.end());
    return pieces;
}

Piece
FindEnvelope(const Region& region)
{
    const std::vector<Segment> edges = ListAllSegments(region.GetRings());
    const Segment axis =
        *std::max_element(edges.begin(), edges.end(), [](const Segment& a, const Segment& b) {
            return a.GetLength() < b.GetLength();
        });
    const Point along = axis.GetDirection();
    Rectangle box;
    for (const Segment& edge : edges)
    {
        box = box.Including({along.Dot(edge.to - axis.from), along.Cross(edge.to - axis.from)});
    }
    const Point start = axis.from + along.TurnLeft() * ((box.low.y + box.high.y) / 2);
    return {{start + along * box.low.x, start + along * box.high.x}, box.GetSize().y};
}

bool
IsBroad(const Region& region, double width)
{
    // Labels and arrows that are painted over a room leave holes and notches in it.
    std::vector<Path> rings;
    std::copy_if(region.GetRings().begin(),
                 region.GetRings().end(),
                 std::back_inserter(rings),
                 [&](const Path& ring) { return std::abs(MeasureArea(ring)) > width * width / 8; });
    const double area = region.GetArea();
    return area > width * width &&
           Region(rings).Grown(-width / 2, 2).Grown(width / 2, 2).GetArea() > area / 3;
}

} // namespace mrfdpf
