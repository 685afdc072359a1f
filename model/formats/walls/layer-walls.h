#ifndef MR_FDPF_FORMATS_WALLS_LAYER_WALLS_H
#define MR_FDPF_FORMATS_WALLS_LAYER_WALLS_H

#include "formats/walls/shape-group.h"

namespace mrfdpf
{

/// Takes all of each group as wall, as the user's rules say. The shapes are in metres.
FoundWalls FollowRules(const std::vector<ShapeGroup>& groups, double widest);

/// Tells walls, windows and doors from the rest, by their groups' roles and by geometry.
FoundWalls GuessWalls(std::vector<ShapeGroup> groups, double widest);

} // namespace mrfdpf

#endif
