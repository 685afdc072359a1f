#include "formats/walls/layer-walls.h"

#include "formats/walls/dimension-lines.h"
#include "formats/walls/openings.h"
#include "formats/walls/solid-walls.h"
#include "formats/walls/wall-choice.h"

namespace mrfdpf
{
namespace
{

class Guesser
{
  public:
    Guesser(std::vector<ShapeGroup> groups, double widest)
        : m_groups(std::move(groups)),
          m_widest(widest)
    {
    }

    FoundWalls Run()
    {
        const PieceIndex dimensions = FindDimensionLines(ListSegments(m_groups));
        for (ShapeGroup& group : m_groups)
        {
            group.shapes = EraseDimensions(std::move(group.shapes), dimensions);
        }
        Openings openings(m_groups, m_found);
        openings.TakeOutSwings();
        TraceNamed();
        if (AdoptHatches())
        {
            TraceNamed();
        }

        const bool hasNames = !m_found.walls.empty();
        DropRoomOutlines();
        openings.AddPanes(Role::GLAZING);
        Candidates candidates = TraceUnknown(m_widest);
        const bool areThick = HasThickWalls(m_found.walls, candidates);
        if (!areThick)
        {
            // A single line and the front of a cupboard are no faces.
            candidates = TraceUnknown(std::min(m_widest, 0.25));
        }
        openings.AddNewPanes(hasNames ? std::vector<Pane>() : FindCurtainWalls(candidates.pieces));
        const std::vector<Piece> chosen =
            ChooseWalls(m_found.walls, m_found.frames, candidates, areThick);
        m_found.walls.insert(m_found.walls.end(), chosen.begin(), chosen.end());
        if (areThick && !hasNames)
        {
            CompleteOutlines(candidates);
        }
        openings.AddPanes(Role::OPENING);
        openings.AddGlassLike(candidates);
        openings.AddUnnamedWindows();
        m_found.walls = CutOut(m_found.walls, m_found.frames);
        openings.CutDoorways();
        return std::move(m_found);
    }

  private:
    /// Rooms are often outlined along the walls, on layers of their own. Those lines would shut the
    /// doors.
    void DropRoomOutlines()
    {
        const PieceIndex walls(m_found.walls);
        const auto isRoom = [&](const Path& path) {
            double along = 0;
            for (const Segment& line : IsClosed(path) ? ListSegments(path) : std::vector<Segment>())
            {
                along += line.GetLength() * walls.FindCoveredShare(line, 0.05);
            }
            return along > 0.4 * MeasurePath(path) && IsBroad(Region({path}), 1);
        };
        for (ShapeGroup& group : m_groups)
        {
            for (size_t i = 0; i < group.shapes.size() && group.role == Role::UNKNOWN; ++i)
            {
                std::vector<Path>& paths = group.shapes[i].paths;
                paths.erase(group.shapes[i].isFilled
                                ? paths.end()
                                : std::remove_if(paths.begin(), paths.end(), isRoom),
                            paths.end());
            }
        }
    }

    void TraceNamed()
    {
        m_found.walls.clear();
        for (size_t i = 0; i < m_groups.size(); ++i)
        {
            const bool isColumn = m_groups[i].role == Role::COLUMN;
            if (isColumn || m_groups[i].role == Role::WALL)
            {
                std::vector<Piece> pieces = TraceShapes(m_groups[i].shapes,
                                                        {isColumn && m_widest > 0 ? 1 : m_widest,
                                                         Tracing().widestLeaf,
                                                         !isColumn,
                                                         isColumn});
                pieces.erase(std::remove_if(pieces.begin(),
                                            pieces.end(),
                                            [&](const Piece& piece) {
                                                return isColumn && piece.thickness == 0;
                                            }),
                             pieces.end());
                AddPieces(std::move(pieces), i, m_found.walls);
            }
        }
    }

    /// A fill on any layer makes solid the wall whose lone faces bound it. @return whether one did
    bool AdoptHatches()
    {
        constexpr double THICKEST = 1.3;
        const PieceIndex index(m_found.walls);
        std::vector<std::pair<size_t, Shape>> adopted;
        for (const ShapeGroup& group : m_groups)
        {
            for (size_t i = 0; i < group.shapes.size() &&
                               (group.role == Role::UNKNOWN || group.role == Role::HATCHING);
                 ++i)
            {
                const Shape& shape = group.shapes[i];
                std::map<size_t, double> bounded;
                double perimeter = 0;
                for (const Segment& edge :
                     shape.isFilled ? ListAllSegments(shape.paths) : std::vector<Segment>())
                {
                    perimeter += edge.GetLength();
                    for (const size_t near : index.FindNear(edge, DRAWING_SLACK))
                    {
                        const std::optional<Span> cover =
                            index[near].FindCover(edge, 2 * DRAWING_SLACK, 0);
                        bounded[index[near].group] +=
                            cover && index[near].thickness == 0 ? cover->second - cover->first : 0;
                    }
                }
                for (const auto& [wallGroup, length] : bounded)
                {
                    if (length > perimeter / 3 && GetBrightness(shape.tone) < 0.88 &&
                        !IsVivid(shape.tone) &&
                        !IsBroad(Region(shape.paths, Region::Rule::EVEN_ODD), THICKEST))
                    {
                        adopted.emplace_back(wallGroup, shape);
                    }
                }
            }
        }
        for (auto& [group, shape] : adopted)
        {
            m_groups[group].shapes.push_back(std::move(shape));
        }
        return !adopted.empty();
    }

    Candidates TraceUnknown(double widest) const
    {
        Candidates candidates;
        for (size_t i = 0; i < m_groups.size(); ++i)
        {
            std::vector<Shape> shapes;
            const Role role = m_groups[i].role;
            std::copy_if(m_groups[i].shapes.begin(),
                         m_groups[i].shapes.end(),
                         std::back_inserter(shapes),
                         [&](const Shape& shape) {
                             return role == Role::UNKNOWN ||
                                    (role == Role::HATCHING && shape.isFilled);
                         });
            const auto fill = std::find_if(shapes.begin(), shapes.end(), [](const Shape& shape) {
                return shape.isFilled;
            });
            candidates.tones.push_back(fill == shapes.end() ? Rgb{} : fill->tone);
            double& drawn = candidates.drawn.emplace_back();
            for (const Shape& shape : shapes)
            {
                for (const Path& path : shape.paths)
                {
                    drawn += shape.isOutlined ? 0 : MeasurePath(path);
                }
            }
            AddPieces(
                TraceShapes(
                    shapes,
                    {widest, 0.15, true, false, IsVivid(candidates.tones.back()) ? 0.7 : 1.3}),
                i,
                candidates.pieces);
        }
        return candidates;
    }

    /// Where rooms and obstacles are outlined, an outer or a very thick wall has one face alone.
    void CompleteOutlines(const Candidates& candidates)
    {
        constexpr int FEWEST_JOINTS = 4;
        const PieceIndex walls(m_found.walls);
        std::vector<Segment> outlines;
        for (size_t i = 0; i < m_groups.size(); ++i)
        {
            for (const Shape& shape : m_groups[i].shapes)
            {
                for (const Path& path : m_groups[i].role == Role::UNKNOWN && !shape.isFilled
                                            ? shape.paths
                                            : std::vector<Path>())
                {
                    const bool isLarge =
                        IsClosed(path) && FindBounds({path})->GetSize().GetLength() > 3;
                    const std::vector<Segment> steps =
                        isLarge ? ListSegments(path) : std::vector<Segment>();
                    double own = 0;
                    int joints = 0;
                    for (const Segment& step : steps)
                    {
                        own +=
                            step.GetLength() * walls.FindCoveredShare(step, 0.01, [&](size_t wall) {
                                return walls[wall].group == i;
                            });
                        joints += walls.FindCoveredShare(step, 0.01) > 1e-6 ? 1 : 0;
                    }
                    const bool isWall = own > 0.15 * MeasurePath(path) ||
                                        (joints >= FEWEST_JOINTS && steps.size() > 12);
                    if (isWall)
                    {
                        outlines.insert(outlines.end(), steps.begin(), steps.end());
                    }
                }
            }
        }
        const PieceIndex index(outlines);
        for (const Piece& piece : candidates.pieces)
        {
            const Path corners = piece.GetOutline();
            if (std::min(index.FindCoveredShare({corners[0], corners[1]}, 0.01),
                         index.FindCoveredShare({corners[2], corners[3]}, 0.01)) > 0.8 &&
                walls.FindCoveredShare(piece.line, 0.03) < 0.5)
            {
                m_found.walls.push_back(piece);
            }
        }
    }

    std::vector<ShapeGroup> m_groups;
    double m_widest;

    FoundWalls m_found;
};

} // namespace

FoundWalls
FollowRules(const std::vector<ShapeGroup>& groups, double widest)
{
    FoundWalls found;
    for (size_t i = 0; i < groups.size(); ++i)
    {
        std::vector<Piece> pieces = TraceShapes(groups[i].shapes, {widest});
        // Between a window's sills there is one pane, and no block of glass.
        std::vector<Piece> frames;
        for (const Pane& pane : groups[i].role == Role::GLAZING && widest > 0
                                    ? TracePanes(groups[i].shapes)
                                    : std::vector<Pane>())
        {
            if (pane.hasInnerLines)
            {
                frames.emplace_back(pane.frame).group = i;
                found.walls.emplace_back(pane.glass).group = i;
                found.walls.back().thickness =
                    pane.isMeasured ? pane.glass.thickness
                                    : groups[i].rule.thickness.value_or(pane.glass.thickness);
            }
        }
        const PieceIndex framed(frames);
        pieces.erase(std::remove_if(pieces.begin(),
                                    pieces.end(),
                                    [&](const Piece& piece) {
                                        return framed.FindCoveredShare(piece.line, 0.01) > 0.5;
                                    }),
                     pieces.end());
        AddPieces(std::move(pieces), i, found.walls);
        found.frames.insert(found.frames.end(), frames.begin(), frames.end());
    }
    return found;
}

FoundWalls
GuessWalls(std::vector<ShapeGroup> groups, double widest)
{
    return Guesser(std::move(groups), widest).Run();
}

} // namespace mrfdpf
