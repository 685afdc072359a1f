#include "formats/walls/pieces.h"

#include <numeric>

namespace mrfdpf
{
namespace
{

std::vector<Wall>
ToWalls(const std::vector<Piece>& pieces)
{
    std::vector<Wall> walls;
    walls.reserve(pieces.size());
    for (const Piece& piece : pieces)
    {
        walls.push_back({piece.line, piece.thickness});
    }
    return walls;
}

std::vector<Piece>
ToPieces(const std::vector<Segment>& lines)
{
    std::vector<Piece> pieces(lines.size());
    std::transform(lines.begin(), lines.end(), pieces.begin(), [](const Segment& line) {
        return Piece{line};
    });
    return pieces;
}

bool
GoesOn(const Piece& run, const Piece& piece)
{
    const auto [low, high] = Project(piece.line, run.line);
    // A single line is exact, and a measured wall is not.
    const double slack = run.thickness > 0 ? DRAWING_SLACK : DRAWING_SLACK / 40;
    return piece.group == run.group && piece.isFilled == run.isFilled &&
           std::abs(piece.thickness - run.thickness) <= slack &&
           std::abs(FindOffset(piece.line.from, run.line)) < slack &&
           std::abs(FindOffset(piece.line.to, run.line)) < slack &&
           AreParallel(run.line, piece.line) && high > -2 * slack &&
           low < run.line.GetLength() + 2 * slack;
}

} // namespace

void
Subtract(std::vector<Span>& spans, const Span& taken)
{
    std::vector<Span> rest;
    for (const auto& [low, high] : spans)
    {
        if (taken.second <= low || taken.first >= high)
        {
            rest.emplace_back(low, high);
            continue;
        }
        for (const Span& part : {Span{low, taken.first}, Span{taken.second, high}})
        {
            if (part.second - part.first > DRAWING_SLACK)
            {
                rest.push_back(part);
            }
        }
    }
    spans = std::move(rest);
}

double
SumSpans(const std::vector<Span>& spans)
{
    return std::accumulate(spans.begin(), spans.end(), 0.0, [](double sum, const Span& span) {
        return sum + span.second - span.first;
    });
}

Span
Project(const Segment& line, const Segment& onto)
{
    const Point direction = onto.GetDirection();
    return std::minmax(
        {(line.from - onto.from).Dot(direction), (line.to - onto.from).Dot(direction)});
}

Segment
Cut(const Segment& line, const Span& span)
{
    const Point direction = line.GetDirection();
    return {line.from + direction * span.first,
            span.second == line.GetLength() ? line.to : line.from + direction * span.second};
}

bool
AreParallel(const Segment& a, const Segment& b)
{
    constexpr double MOST_RADIANS = 0.05;
    return std::abs(a.GetDirection().Cross(b.GetDirection())) <= MOST_RADIANS;
}

double
FindOffset(const Point& point, const Segment& line)
{
    return line.GetDirection().Cross(point - line.from);
}

Path
Piece::GetOutline() const
{
    const Point half = line.GetDirection().TurnLeft() * (thickness / 2);
    return {line.from - half, line.to - half, line.to + half, line.from + half, line.from - half};
}

std::optional<Span>
Piece::FindCover(const Segment& other, double across, double along) const
{
    const Point direction = line.GetDirection();
    const auto toOwn = [&](const Point& point) {
        return Point{direction.Dot(point - line.from), direction.Cross(point - line.from)};
    };
    const Segment own{toOwn(other.from), toOwn(other.to)};
    const double half = thickness / 2 + across;
    if (half < 0 || line.GetLength() + 2 * along < 0)
    {
        return std::nullopt;
    }
    const std::optional<Segment> inside =
        Rectangle{{-along, -half}, {line.GetLength() + along, half}}.Clip(own);
    return inside ? std::optional(Project(*inside, own)) : std::nullopt;
}

double
SumLengths(const std::vector<Piece>& pieces)
{
    return std::accumulate(pieces.begin(), pieces.end(), 0.0, [](double sum, const Piece& piece) {
        return sum + piece.line.GetLength();
    });
}

PieceIndex::PieceIndex(std::vector<Piece> pieces)
    : m_pieces(std::move(pieces)),
      m_index(ToWalls(m_pieces))
{
}

PieceIndex::PieceIndex(const std::vector<Segment>& lines)
    : PieceIndex(ToPieces(lines))
{
}

std::vector<size_t>
PieceIndex::FindNear(const Segment& line, double margin) const
{
    constexpr size_t MOST_FOUND = 25000000;
    constexpr size_t MOST_A_QUERY = 400;
    std::vector<size_t> near =
        m_index.FindNear(Rectangle::Around(line).Grown(std::max(margin, 0.0)));
    m_found += near.size();
    if (m_found > std::min(MOST_FOUND, MOST_FOUND / 20 + MOST_A_QUERY * ++m_queries))
    {
        throw InputError("the drawing's lines are too dense to be walls; check its scale, and "
                         "choose its layers");
    }
    return near;
}

std::vector<Span>
PieceIndex::FindUncovered(const Segment& line, double margin, const Filter& passes) const
{
    std::vector<Span> spans{{0, line.GetLength()}};
    for (const size_t near : FindNear(line, margin))
    {
        if (const std::optional<Span> cover = m_pieces[near].FindCover(line, margin, margin);
            cover && (!passes || passes(near)))
        {
            Subtract(spans, *cover);
        }
    }
    return spans;
}

bool
PieceIndex::Covers(const Point& point, double margin, const Filter& passes) const
{
    return FindUncovered({point, point + Point{1e-6, 0}}, margin, passes).empty();
}

std::vector<Piece>
MergeRuns(std::vector<Piece> pieces)
{
    const PieceIndex index(pieces);
    // The longest lead, since their direction is the surest.
    std::vector<size_t> order(pieces.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
        return pieces[a].line.GetLength() > pieces[b].line.GetLength();
    });
    std::vector<bool> isSeen(pieces.size());
    std::vector<bool> leads(pieces.size());
    for (const size_t first : order)
    {
        leads[first] = !isSeen[first];
        isSeen[first] = true;
        Piece& run = pieces[first];
        for (std::vector<size_t> open(leads[first] ? 1 : 0, first); !open.empty();)
        {
            const Segment last = index[open.back()].line;
            open.pop_back();
            for (const size_t near : index.FindNear(last, 2 * DRAWING_SLACK))
            {
                if (!isSeen[near] && GoesOn(run, index[near]))
                {
                    const auto [low, high] = Project(index[near].line, run.line);
                    run.line =
                        Cut(run.line, {std::min(low, 0.0), std::max(high, run.line.GetLength())});
                    isSeen[near] = true;
                    open.push_back(near);
                }
            }
        }
    }
    std::vector<Piece> runs;
    for (size_t i = 0; i < pieces.size(); ++i)
    {
        if (leads[i])
        {
            runs.push_back(pieces[i]);
        }
    }
    return runs;
}

std::vector<Piece>
CutOut(const std::vector<Piece>& pieces, const std::vector<Piece>& openings)
{
    constexpr double BESIDE = 0.03;
    const PieceIndex index(openings);
    std::vector<Piece> kept;
    for (const Piece& piece : pieces)
    {
        std::vector<Span> spans{{0, piece.line.GetLength()}};
        for (const size_t near : index.FindNear(piece.line, piece.thickness / 2 + BESIDE))
        {
            const std::optional<Span> cover =
                index[near].FindCover(piece.line, piece.thickness / 2 + BESIDE, 0);
            if (cover &&
                std::abs(piece.line.GetDirection().Cross(index[near].line.GetDirection())) < 0.2)
            {
                Subtract(spans, *cover);
            }
        }
        for (const Span& span : spans)
        {
            kept.emplace_back(piece).line = Cut(piece.line, span);
        }
    }
    return kept;
}

Clusters::Clusters(size_t count)
    : m_parents(count)
{
    std::iota(m_parents.begin(), m_parents.end(), 0);
}

size_t
Clusters::Find(size_t member)
{
    while (m_parents[member] != member)
    {
        member = m_parents[member] = m_parents[m_parents[member]];
    }
    return member;
}

} // namespace mrfdpf
