#include "formats/walls/strips.h"

#include "base/rounding.h"
#include "formats/shapes/region.h"

#include <map>

namespace mrfdpf
{
namespace
{

std::vector<Span>
Intersect(const std::vector<Span>& a, const std::vector<Span>& b)
{
    std::vector<Span> shared;
    for (const Span& one : a)
    {
        for (const Span& other : b)
        {
            const Span both{std::max(one.first, other.first), std::min(one.second, other.second)};
            if (both.second - both.first > DRAWING_SLACK)
            {
                shared.push_back(both);
            }
        }
    }
    return shared;
}

std::vector<Span>
Carry(std::vector<Span> spans, const Segment& from, const Segment& onto)
{
    for (Span& span : spans)
    {
        span = Project(Cut(from, span), onto);
    }
    return spans;
}

} // namespace

Path
Strip::GetOutline() const
{
    Path outline{sides[0].from, sides[0].to, sides[1].to, sides[1].from, sides[0].from};
    if (MeasureArea(outline) < 0)
    {
        std::reverse(outline.begin(), outline.end());
    }
    return outline;
}

Strips::Strips(std::vector<Segment> faces, double widest, bool leftOnly)
    : m_faces(std::move(faces))
{
    MeasureRuns();
    std::vector<std::array<std::vector<Span>, 2>> unseen; // To the left and to the right
    for (const Segment& face : m_faces)
    {
        const std::vector<Span>& whole = m_free.emplace_back(1, Span{0, face.GetLength()});
        unseen.push_back({whole, leftOnly ? std::vector<Span>() : whole});
    }
    for (const auto& [gap, i, j] : FindCandidates(widest))
    {
        const Segment& a = m_faces[i];
        const Segment& b = m_faces[j];
        if (gap < DRAWING_SLACK && !leftOnly)
        {
            Subtract(m_free[j], Project(a, b));
            unseen[j] = {m_free[j], m_free[j]};
            continue;
        }
        const Point onA = a.FindNearest(b.FindNearest(GetMiddle(a)));
        const Point onB = b.FindNearest(onA);
        std::vector<Span>& fromA = unseen[i][FindOffset(onB, a) > 0 ? 0 : 1];
        std::vector<Span>& fromB = unseen[j][FindOffset(onA, b) > 0 ? 0 : 1];
        for (const Span& span : Intersect(fromA, Carry(fromB, b, a)))
        {
            const Strip& strip = m_strips.emplace_back(MakeStrip(i, j, span));
            Subtract(fromA, span);
            Subtract(fromB, Project(strip.sides[1], b));
        }
    }
}

void
Strips::MeasureRuns()
{
    constexpr double SMOOTH_BEND = 0.3;
    constexpr size_t MOST_AT_A_POINT = 8;
    Clusters clusters(m_faces.size());
    std::map<Point, std::vector<size_t>> meeting;
    for (size_t i = 0; i < m_faces.size(); ++i)
    {
        for (const Point& end : {m_faces[i].from, m_faces[i].to})
        {
            std::vector<size_t>& others = meeting[{Round(end.x, 500), Round(end.y, 500)}];
            for (const size_t other : others)
            {
                if (std::abs(m_faces[i].GetDirection().Cross(m_faces[other].GetDirection())) <
                    SMOOTH_BEND)
                {
                    clusters.Link(i, other);
                }
            }
            if (others.size() < MOST_AT_A_POINT)
            {
                others.push_back(i);
            }
        }
    }
    std::vector<std::optional<Rectangle>> boxes(m_faces.size());
    for (size_t i = 0; i < m_faces.size(); ++i)
    {
        boxes[clusters.Find(i)] = Unite(boxes[clusters.Find(i)], Rectangle::Around(m_faces[i]));
    }
    for (size_t i = 0; i < m_faces.size(); ++i)
    {
        m_runs.push_back(boxes[clusters.Find(i)]->GetSize().GetLength());
    }
}

std::vector<std::tuple<double, size_t, size_t>>
Strips::FindCandidates(double widest) const
{
    const PieceIndex index(m_faces);
    std::vector<std::tuple<double, size_t, size_t>> candidates;
    for (size_t i = 0; i < m_faces.size(); ++i)
    {
        const Segment& a = m_faces[i];
        for (const size_t j : index.FindNear(a, widest + DRAWING_SLACK))
        {
            if (j <= i || !AreParallel(a, m_faces[j]))
            {
                continue;
            }
            const auto [low, high] = Project(m_faces[j], a);
            const Span shared{std::max(low, 0.0), std::min(high, a.GetLength())};
            const double gap = shared.second - shared.first > DRAWING_SLACK
                                   ? MakeStrip(i, j, shared).gap
                                   : INFINITY;
            // Two jambs face each other too, but are further apart than they are long.
            if (gap <= widest && gap <= 1.05 * std::max(m_runs[i], m_runs[j]))
            {
                candidates.emplace_back(gap, i, j);
            }
        }
    }
    std::sort(candidates.begin(), candidates.end());
    return candidates;
}

Strip
Strips::MakeStrip(size_t a, size_t b, const Span& onA) const
{
    const Segment own = Cut(m_faces[a], onA);
    const Segment opposite{m_faces[b].FindNearest(own.from), m_faces[b].FindNearest(own.to)};
    return {{a, b}, {own, opposite}, Round(std::abs(FindOffset(GetMiddle(own), m_faces[b])), 1000)};
}

std::vector<Strip>
Strips::FindFreeParts(const Strip& strip, std::array<bool, 2> sides) const
{
    const auto [a, b] = strip.faces;
    std::vector<Span> spans{Project(strip.sides[0], m_faces[a])};
    spans = sides[0] ? Intersect(spans, m_free[a]) : spans;
    spans = sides[1] ? Intersect(spans, Carry(m_free[b], m_faces[b], m_faces[a])) : spans;
    std::vector<Strip> parts;
    parts.reserve(spans.size());
    for (const Span& span : spans)
    {
        parts.push_back(MakeStrip(a, b, span));
    }
    return parts;
}

void
Strips::Take(const Strip& strip)
{
    for (const int side : {0, 1})
    {
        Subtract(m_free[strip.faces[side]], Project(strip.sides[side], m_faces[strip.faces[side]]));
    }
}

void
Strips::CarryOn(std::vector<Strip>& strips,
                double furthest,
                const std::function<bool(const Piece&)>& isSolid)
{
    const auto carry = [&](Strip& strip, int side, Point Segment::*end) {
        const Segment& face = m_faces[strip.faces[side]];
        std::vector<Span>& free = m_free[strip.faces[side]];
        const double at = (strip.sides[side].*end - face.from).Dot(face.GetDirection());
        for (const Span& span : free)
        {
            const bool atLow = std::abs(at - span.first) < 2 * DRAWING_SLACK;
            const Point step = face.GetDirection() * ((atLow ? span.second : span.first) - at);
            const Point from = strip.ToPiece().line.*end;
            const Point outwards = from - GetMiddle(strip.ToPiece().line);
            if ((atLow || std::abs(at - span.second) < 2 * DRAWING_SLACK) &&
                step.GetLength() <= furthest && step.Dot(outwards) > 0 &&
                (!isSolid || isSolid({{from, from + step}, strip.gap})))
            {
                strip.sides[0].*end = strip.sides[0].*end + step;
                strip.sides[1].*end = strip.sides[1].*end + step;
                Subtract(free, Span(span));
                return;
            }
        }
    };
    for (Strip& strip : strips)
    {
        for (const int side : {0, 1})
        {
            carry(strip, side, &Segment::from);
            carry(strip, side, &Segment::to);
        }
    }
}

std::vector<bool>
Strips::FindPatterns() const
{
    constexpr double MOST_OF_A_FACE = 0.6;
    constexpr double UNEVEN = 0.12;
    std::vector<std::vector<const Strip*>> beside(m_faces.size());
    for (const Strip& strip : m_strips)
    {
        for (const size_t face : strip.faces)
        {
            if (strip.sides[0].GetLength() > MOST_OF_A_FACE * m_faces[face].GetLength())
            {
                beside[face].push_back(&strip);
            }
        }
    }
    const auto isEven = [&](size_t face) {
        return beside[face].size() == 2 &&
               std::abs(beside[face][0]->gap / beside[face][1]->gap - 1) < UNEVEN;
    };
    const auto getOther = [&](size_t face, int side) {
        return beside[face][side]->faces[0] + beside[face][side]->faces[1] - face;
    };
    std::vector<bool> isInside(m_faces.size());
    for (size_t face = 0; face < m_faces.size(); ++face)
    {
        if (isEven(face) && isEven(getOther(face, 0)) && isEven(getOther(face, 1)))
        {
            isInside[face] = isInside[getOther(face, 0)] = isInside[getOther(face, 1)] = true;
        }
    }
    return isInside;
}

} // namespace mrfdpf
