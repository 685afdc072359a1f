#include "formats/walls/shape-walls.h"

#include "base/rounding.h"
#include "formats/shapes/plan.h"
#include "formats/walls/solid-walls.h"
#include "formats/walls/strips.h"

namespace mrfdpf
{
namespace
{

constexpr double THINNEST_LEAF = 0.04; // Closer lines are plaster, or a sheet

/// An outline that was traced from a scan has specks and a ragged edge.
Region
Smooth(const std::vector<Path>& outlines)
{
    constexpr double RAGGED = 0.02;
    constexpr double SPECK = 0.1;
    const std::vector<Segment> steps = ListAllSegments(outlines);
    const auto fine = std::count_if(steps.begin(), steps.end(), [](const Segment& step) {
        return step.GetLength() < RAGGED / 2;
    });
    std::vector<Path> kept;
    for (const Path& outline : fine > 500 ? outlines : std::vector<Path>())
    {
        if (std::abs(MeasureArea(outline)) > SPECK * SPECK)
        {
            kept.push_back(Simplify(outline, RAGGED));
        }
    }
    return fine > 500 ? Region(kept, Region::Rule::EVEN_ODD).Closed(SPECK / 2)
                      : Region(outlines, Region::Rule::EVEN_ODD);
}

/// Shapes, sorted by how they can stand for a wall.
struct Marks
{
    std::vector<Path> solids;
    std::vector<Piece> wide;
    std::vector<Segment> lines;
    std::vector<size_t> outlineOf; ///< Of each line: a number for its closed path, or 0

    void AddLines(const Path& path)
    {
        const std::vector<Segment> own =
            ListSegments(path.size() > 200 ? Simplify(path, DRAWING_SLACK / 2) : path);
        outlineOf.insert(outlineOf.end(), own.size(), IsClosed(path) ? lines.size() + 1 : 0);
        lines.insert(lines.end(), own.begin(), own.end());
    }

    void AddSolid(const Region& region)
    {
        solids.insert(solids.end(), region.GetRings().begin(), region.GetRings().end());
    }

    void Add(const Shape& shape, const Tracing& tracing)
    {

        constexpr double PALE = 0.88;

        constexpr double WIDEST_PEN = 0.075;
        if (shape.isFilled)
        {
            const double limit = GetBrightness(shape.tone) > PALE ? 1 : tracing.widestSolid;
            for (const Region& part : Smooth(shape.paths).Split())
            {
                if (!IsBroad(part, limit))
                {
                    AddSolid(part);
                }
                else if (!shape.isOutlined)
                {
                    std::for_each(part.GetRings().begin(),
                                  part.GetRings().end(),
                                  [this](const Path& ring) { AddLines(ring); });
                }
            }
            return;
        }
        const bool isBrush = shape.pen >= WIDEST_PEN && shape.pen < 1;
        const double width = shape.width > 0 ? shape.width : isBrush ? Round(shape.pen, 1000) : 0;
        for (const Path& path : shape.paths)
        {
            if (width > 0)
            {
                for (const Segment& line : ListSegments(path))
                {
                    wide.push_back({line, width, true, true});
                }
            }
            else if (tracing.fillsOutlines && IsClosed(path) &&
                     !IsBroad(Region({path}), tracing.widestSolid))
            {
                AddSolid(Region({path}));
            }
            else
            {
                AddLines(path);
            }
        }
    }
};

class FacePairing
{
  public:
    /// @param known walls whose faces take no partner, but may get another leaf
    FacePairing(const Marks& marks, const std::vector<Piece>& known, const Tracing& tracing)
        : m_tracing(tracing)
    {
        for (const Piece& piece : known)
        {
            const Path outline = piece.GetOutline();
            m_faces.insert(m_faces.end(), {{outline[0], outline[1]}, {outline[2], outline[3]}});
        }
        m_known = m_faces.size();
        m_outlineOf.resize(m_known);
        const PieceIndex index(known);
        for (size_t i = 0; i < marks.lines.size(); ++i)
        {
            const std::vector<Span> spans = index.FindUncovered(marks.lines[i], -DRAWING_SLACK);
            for (const Span& span : spans)
            {
                m_faces.push_back(Cut(marks.lines[i], span));
                m_outlineOf.push_back(marks.outlineOf[i]);
            }
        }
        if (tracing.dropsPatterns)
        {
            DropPatterns();
        }
    }

    /// @return the walls between the lines, and then the lines that are left
    std::pair<std::vector<Piece>, std::vector<Segment>> Run() const
    {
        Strips strips(m_faces, m_tracing.widest);
        for (size_t face = 0; face < m_known; ++face)
        {
            strips.TakeFace(face);
        }
        std::vector<Strip> chosen = ChooseWalls(strips);
        AddLeaves(strips, chosen);
        strips.CarryOn(chosen, m_tracing.widest);
        std::vector<Path> outlines;
        outlines.reserve(chosen.size());
        for (const Strip& strip : chosen)
        {
            outlines.push_back(strip.GetOutline());
        }
        std::vector<Segment> rest;
        for (size_t face = m_known; face < m_faces.size(); ++face)
        {
            for (const Span& span : strips.GetFree(face))
            {
                rest.push_back(Cut(m_faces[face], span));
            }
        }
        return {TraceSolid(Region(outlines).Closed(DRAWING_SLACK)), rest};
    }

  private:
    void DropPatterns()
    {
        const std::vector<bool> isPattern = Strips(m_faces, m_tracing.widest).FindPatterns();
        size_t kept = m_known;
        for (size_t face = m_known; face < m_faces.size(); ++face)
        {
            m_faces[kept] = m_faces[face];
            m_outlineOf[kept] = m_outlineOf[face];
            kept += isPattern[face] ? 0 : 1;
        }
        m_faces.resize(kept);
        m_outlineOf.resize(kept);
    }

    /// Each face takes one partner. That in its own outline comes early, and a wall's end late.
    std::vector<Strip> ChooseWalls(Strips& strips) const
    {
        std::multimap<double, const Strip*> inTurn;
        for (const Strip& strip : strips.GetAll())
        {
            const auto [a, b] = strip.faces;
            const bool isOwn = m_outlineOf[a] != 0 && m_outlineOf[a] == m_outlineOf[b];
            const bool isEnd = std::min(strips.GetRun(a), strips.GetRun(b)) < 2 * strip.gap;
            if (strip.gap >= THINNEST_LEAF)
            {
                inTurn.emplace(strip.gap * (isOwn ? 0.3 : 1) * (isEnd ? 3 : 1), &strip);
            }
        }
        std::vector<Strip> chosen;
        for (const auto& entry : inTurn)
        {
            for (const Strip& part : strips.FindFreeParts(*entry.second, {true, true}))
            {
                strips.Take(chosen.emplace_back(part));
            }
        }
        for (const Strip& strip : strips.GetAll())
        {
            if (strip.gap < THINNEST_LEAF && strip.faces[1] >= m_known)
            {
                strips.Take(chosen.emplace_back(strip));
            }
        }
        return chosen;
    }

    /// A line without a partner, beside a wall, is the far face of another leaf.
    void AddLeaves(Strips& strips, std::vector<Strip>& chosen) const
    {
        for (const Strip& strip : strips.GetAll())
        {
            for (const int side : {0, 1})
            {
                const size_t face = strip.faces[side];
                const double widest = m_tracing.widestLeaf * (m_outlineOf[face] != 0 ? 1.5 : 1);
                if (strip.gap <= widest && strips.GetRun(face) > 2.5 * strip.gap)
                {
                    for (const Strip& part : strips.FindFreeParts(strip, {side == 0, side == 1}))
                    {
                        strips.Take(chosen.emplace_back(part));
                    }
                }
            }
        }
    }

    Tracing m_tracing;
    std::vector<Segment> m_faces;
    std::vector<size_t> m_outlineOf;
    size_t m_known{0};
};

} // namespace

std::vector<Piece>
TraceShapes(const std::vector<Shape>& shapes, const Tracing& tracing)
{
    Marks marks;
    for (const Shape& shape : shapes)
    {
        marks.Add(shape, tracing);
    }
    if (marks.lines.size() > 2 * Scene::MAX_WALLS)
    {
        throw InputError(Concat("the drawing has more walls than the limit of ", Scene::MAX_WALLS));
    }
    std::vector<Piece> pieces = TraceSolid(Region(marks.solids).Closed(DRAWING_SLACK / 2));
    for (Piece& piece : pieces)
    {
        piece.isFilled = true;
    }
    pieces.insert(pieces.end(), marks.wide.begin(), marks.wide.end());
    const auto [paired, rest] = FacePairing(marks, pieces, tracing).Run();
    pieces.insert(pieces.end(), paired.begin(), paired.end());
    const PieceIndex index(pieces);
    for (const Segment& line : rest)
    {
        const std::vector<Span> spans = index.FindUncovered(line, 2 * DRAWING_SLACK);
        if (SumSpans(spans) > line.GetLength() / 2)
        {
            pieces.push_back({line});
            continue;
        }
        for (const Span& span : spans)
        {
            if (span.second - span.first > Plan::USUAL_THICKNESS)
            {
                pieces.push_back({Cut(line, span)});
            }
        }
    }
    return pieces;
}

std::vector<Segment>
ListSegments(const std::vector<Shape>& shapes)
{
    std::vector<Segment> segments;
    for (const Shape& shape : shapes)
    {
        const std::vector<Segment> own = ListAllSegments(shape.paths);
        segments.insert(segments.end(), own.begin(), own.end());
    }
    return segments;
}

} // namespace mrfdpf
