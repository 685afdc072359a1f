#ifndef MR_FDPF_FORMATS_WALLS_SHAPE_GROUP_H
#define MR_FDPF_FORMATS_WALLS_SHAPE_GROUP_H

#include "formats/shapes/drawing.h"
#include "formats/shapes/plan.h"
#include "formats/shapes/vocabulary.h"
#include "formats/walls/shape-walls.h"

namespace mrfdpf
{

/// Shapes that are taken alike.
struct ShapeGroup
{
    Role role{Role::UNKNOWN};
    PlanRule rule;
    std::vector<Shape> shapes;
};

struct FoundWalls
{
    std::vector<Piece> walls; ///< Each of one group
    std::vector<Piece> panes;
    std::vector<Piece> frames; ///< Around the panes
    std::vector<Segment> doorways;
};

inline void
AddPieces(std::vector<Piece> pieces, size_t group, std::vector<Piece>& all)
{
    for (Piece& piece : pieces)
    {
        piece.group = group;
        all.push_back(piece);
    }
}

inline std::vector<Segment>
ListSegments(const std::vector<ShapeGroup>& groups)
{
    std::vector<Segment> lines;
    for (const ShapeGroup& group : groups)
    {
        const std::vector<Segment> own = ListSegments(group.shapes);
        lines.insert(lines.end(), own.begin(), own.end());
    }
    return lines;
}

} // namespace mrfdpf

#endif
