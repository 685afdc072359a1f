#include "formats/wall-faces.h"

#include "base/rounding.h"
#include "scene/wall-index.h"

namespace mrfdpf
{
namespace
{

constexpr double SLACK = 0.004;

/// A stretch along a line, in metres from its start.
using Span = std::pair<double, double>;

std::vector<Span>
Subtract(const std::vector<Span>& spans, const Span& taken)
{
    std::vector<Span> rest;
    for (const auto& [low, high] : spans)
    {
        for (const Span& part :
             {Span{low, std::min(high, taken.first)}, Span{std::max(low, taken.second), high}})
        {
            if (part.second - part.first > SLACK)
            {
                rest.push_back(part);
            }
        }
    }
    return rest;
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
    return {line.from + line.GetDirection() * span.first,
            line.from + line.GetDirection() * span.second};
}

class Pairing
{
  public:
    Pairing(const std::vector<Segment>& lines, double widest)
        : m_lines(lines),
          m_widest(widest),
          m_wallsOf(lines.size())
    {
        for (const Segment& line : lines)
        {
            m_free.push_back({{0, line.GetLength()}});
        }
    }

    std::vector<Wall> Run()
    {
        for (const auto& [gap, i, j] : FindCandidates())
        {
            Pair(i, j, gap);
        }
        std::vector<Segment> singles;
        for (size_t i = 0; i < m_lines.size(); ++i)
        {
            for (const Span& span : m_free[i])
            {
                if (!CarryOn(i, span))
                {
                    singles.push_back(Cut(m_lines[i], span));
                }
            }
        }
        const WallIndex paired(m_walls);
        for (const Segment& line : singles)
        {
            const Point middle = (line.from + line.to) * 0.5;
            const std::vector<size_t> near =
                paired.FindNear(Rectangle{middle, middle}.Grown(SLACK));
            if (std::none_of(near.begin(), near.end(), [&](size_t index) {
                    const Wall& wall = paired.GetWalls()[index];
                    const auto within = [&](const Point& p) {
                        return (wall.line.FindNearest(p) - p).GetLength() <
                               wall.thickness / 2 + SLACK;
                    };
                    return within(line.from) && within(line.to);
                }))
            {
                m_walls.push_back({line});
            }
        }
        return m_walls;
    }

  private:
    std::vector<std::tuple<double, size_t, size_t>> FindCandidates() const
    {
        constexpr double PARALLEL = 0.05;
        constexpr size_t MOST_CHECKS = 20000000;
        std::vector<Wall> boxes;
        boxes.reserve(m_lines.size());
        for (const Segment& line : m_lines)
        {
            boxes.push_back({line, 2 * m_widest});
        }
        const WallIndex index(boxes);
        std::vector<std::tuple<double, size_t, size_t>> candidates;
        size_t checks = 0;
        for (size_t i = 0; i < m_lines.size(); ++i)
        {
            const Segment& a = m_lines[i];
            for (const size_t j : index.FindNear(Rectangle::Around(a)))
            {
                if (++checks > MOST_CHECKS)
                {
                    throw InputError("the drawing's lines are too dense to be walls; check its "
                                     "scale, and choose its layers");
                }
                const Segment& b = m_lines[j];
                const auto [low, high] = Project(b, a);
                const Span shared{std::max(low, 0.0), std::min(high, a.GetLength())};
                if (j <= i || shared.second - shared.first < SLACK ||
                    std::abs(a.GetDirection().Cross(b.GetDirection())) > PARALLEL)
                {
                    continue;
                }
                const Segment part = Cut(a, shared);
                const Point middle = (part.from + part.to) * 0.5;
                const double gap = (b.FindNearest(middle) - middle).GetLength();
                // Two jambs face each other too, but are further apart than they are long.
                if (gap <= m_widest && gap <= 1.05 * std::max(a.GetLength(), b.GetLength()))
                {
                    candidates.emplace_back(Round(gap, 1000), i, j);
                }
            }
        }
        std::sort(candidates.begin(), candidates.end());
        return candidates;
    }

    void Pair(size_t i, size_t j, double gap)
    {
        const Segment& a = m_lines[i];
        const Segment& b = m_lines[j];
        if (gap < SLACK)
        {
            m_free[j] = Subtract(m_free[j], Project(a, b)); // Drawn twice
            return;
        }
        for (const Span& own : std::vector<Span>(m_free[i]))
        {
            for (const Span& other : std::vector<Span>(m_free[j]))
            {
                const auto [low, high] = Project(Cut(b, other), a);
                const Span shared{std::max(low, own.first), std::min(high, own.second)};
                if (shared.second - shared.first < SLACK)
                {
                    continue;
                }
                const Segment face = Cut(a, shared);
                const Segment opposite{b.FindNearest(face.from), b.FindNearest(face.to)};
                m_free[i] = Subtract(m_free[i], shared);
                m_free[j] = Subtract(m_free[j], Project(opposite, b));
                m_wallsOf[i].push_back(m_walls.size());
                m_wallsOf[j].push_back(m_walls.size());
                m_walls.push_back(
                    {{(face.from + opposite.from) * 0.5, (face.to + opposite.to) * 0.5}, gap});
            }
        }
    }

    /// A face runs on where the other is broken by a corner or a joint. @return whether it was so
    bool CarryOn(size_t index, const Span& span)
    {
        const Segment& line = m_lines[index];
        for (const size_t wall : m_wallsOf[index])
        {
            for (Point* end : {&m_walls[wall].line.from, &m_walls[wall].line.to})
            {
                const double at = (*end - line.from).Dot(line.GetDirection());
                const bool atLow = std::abs(at - span.first) < 2 * SLACK;
                if (span.second - span.first <= m_widest &&
                    (atLow || std::abs(at - span.second) < 2 * SLACK))
                {
                    *end = *end + line.GetDirection() * ((atLow ? span.second : span.first) - at);
                    return true;
                }
            }
        }
        return false;
    }

    const std::vector<Segment>& m_lines;
    double m_widest;
    std::vector<std::vector<Span>> m_free;
    std::vector<std::vector<size_t>> m_wallsOf;
    std::vector<Wall> m_walls;
};

} // namespace

std::vector<Wall>
PairFaces(const std::vector<Segment>& lines, double widest)
{
    return Pairing(lines, widest).Run();
}

} // namespace mrfdpf
