#include "formats/walls/openings.h"

namespace mrfdpf
{
namespace
{

bool
SpansGap(const Piece& frame, const PieceIndex& walls)
{
    const auto meetsWall = [&](double at) {
        return walls.Covers(Cut(frame.line, {at, 0}).from, 0.05 + frame.thickness / 4);
    };
    return meetsWall(-0.05) && meetsWall(frame.line.GetLength() + 0.05);
}

} // namespace

void
Openings::TakeOutSwings()
{
    const PieceIndex leaves(ListSegments(m_groups));
    std::vector<Swing> all;
    for (ShapeGroup& group : m_groups)
    {
        const bool areDoors = group.role == Role::DOOR || group.role == Role::OPENING;
        std::vector<Swing> swings =
            FindSwings(group.shapes, leaves, areDoors || group.role == Role::GLAZING);
        swings.erase(std::remove_if(swings.begin(),
                                    swings.end(),
                                    [](const Swing& swing) {
                                        return swing.GetRadius() < 0.35 || swing.GetRadius() > 1.6;
                                    }),
                     swings.end());
        group.shapes = EraseSwings(std::move(group.shapes), swings);
        all.insert(all.end(), swings.begin(), swings.end());
        for (const Swing& swing : group.role == Role::GLAZING ? std::vector<Swing>() : swings)
        {
            m_swings.emplace_back(swing, areDoors);
        }
    }
    for (ShapeGroup& group : m_groups)
    {
        group.shapes = EraseSwings(std::move(group.shapes),
                                   group.role == Role::UNKNOWN || group.role == Role::OPENING
                                       ? all
                                       : std::vector<Swing>());
    }
}

void
Openings::AddPanes(Role role)
{
    const PieceIndex walls(m_found.walls);
    for (size_t i = 0; i < m_groups.size(); ++i)
    {
        for (const Pane& pane :
             m_groups[i].role == role ? TracePanes(m_groups[i].shapes) : std::vector<Pane>())
        {
            if (role == Role::GLAZING || SpansGap(pane.frame, walls))
            {
                AddPane(pane, i);
            }
        }
    }
}

void
Openings::AddGlassLike(const Candidates& candidates)
{
    const PieceIndex walls(m_found.walls);
    std::vector<Pane> panes;
    for (const Piece& piece : candidates.pieces)
    {
        const Rgb& tone = candidates.tones[piece.group];
        const double length = piece.line.GetLength();
        const bool isBlue = piece.isFilled && IsVivid(tone) && tone[2] > tone[0] &&
                            tone[2] >= tone[1] && piece.thickness < std::min(0.5, length / 2) &&
                            length > 0.35;
        const bool isThin = piece.thickness > 0 && piece.thickness <= 0.03 && length > 1.5;
        if ((isBlue || isThin) && walls.FindCoveredShare(piece.line, isBlue ? 0 : 0.3) < 0.5 &&
            SpansGap(piece, walls))
        {
            panes.push_back({{piece.line, isThin ? piece.thickness : Plan::USUAL_PANE}, piece});
        }
    }
    AddNewPanes(panes);
}

void
Openings::AddPane(const Pane& pane, size_t group)
{
    m_found.panes.emplace_back(pane.glass).group = group;
    m_found.frames.emplace_back(pane.frame).group = group;
}

void
Openings::AddUnnamedWindows()
{
    std::vector<Segment> lines;
    for (const ShapeGroup& group : m_groups)
    {
        for (const Shape& shape : group.shapes)
        {
            const bool mayBeGlass =
                !shape.isFilled && (group.role == Role::WALL || group.role == Role::UNKNOWN);
            const std::vector<Segment> own =
                mayBeGlass ? ListAllSegments(shape.paths) : std::vector<Segment>();
            lines.insert(lines.end(), own.begin(), own.end());
        }
    }
    AddNewPanes(FindWindows(CutOut(m_found.walls, m_found.frames), lines));
}

void
Openings::AddNewPanes(const std::vector<Pane>& panes)
{
    std::vector<Piece> frames = m_found.frames;
    const size_t known = frames.size();
    std::transform(panes.begin(), panes.end(), std::back_inserter(frames), [](const Pane& pane) {
        return pane.frame;
    });
    const PieceIndex index(frames);
    for (size_t i = 0; i < panes.size(); ++i)
    {
        if (index.FindCoveredShare(panes[i].frame.line, 0.12, [&](size_t other) {
                return other < known + i;
            }) < 0.5)
        {
            AddPane(panes[i], panes[i].frame.group);
        }
    }
}

void
Openings::CutDoorways()
{
    const PieceIndex walls(m_found.walls);
    std::vector<Piece> named;
    std::vector<Piece> all;
    for (const auto& [swing, isNamed] : m_swings)
    {
        const std::optional<Segment> doorway =
            swing.GetRadius() > 0.55 ? FindDoorway(swing, walls) : std::nullopt;
        if (doorway && (isNamed || walls.FindCoveredShare(*doorway, 0.04) < 0.7))
        {
            m_found.doorways.push_back(*doorway);
            if (isNamed)
            {
                named.push_back({*doorway});
            }
            all.push_back({*doorway, 0.4});
        }
    }
    m_found.walls = CutOut(m_found.walls, named);
    std::vector<Piece> panes;
    for (const Piece& pane : m_found.panes)
    {
        const bool isNamed = m_groups[pane.group].role == Role::GLAZING;
        AddPieces(isNamed ? std::vector{pane} : CutOut({pane}, all), pane.group, panes);
    }
    m_found.panes = std::move(panes);
}

} // namespace mrfdpf
