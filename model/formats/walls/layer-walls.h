#ifndef MR_FDPF_FORMATS_WALLS_LAYER_WALLS_H
#define MR_FDPF_FORMATS_WALLS_LAYER_WALLS_H

#include "formats/shapes/drawing.h"
#include "formats/shapes/plan.h"
#include "formats/shapes/vocabulary.h"
#include "formats/walls/pieces.h"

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

/// Takes all of each group as wall, as the user's rules say. The shapes are in metres.
FoundWalls FollowRules(const std::vector<ShapeGroup>& groups, double widest);

/// Tells walls, windows and doors from the rest, by their groups' roles and by geometry.
FoundWalls GuessWalls(std::vector<ShapeGroup> groups, double widest);

} // namespace mrfdpf

#endif
