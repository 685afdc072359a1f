#ifndef MR_FDPF_FORMATS_MODELS_STOREY_WALLS_H
#define MR_FDPF_FORMATS_MODELS_STOREY_WALLS_H

#include "formats/models/element-kinds.h"
#include "formats/walls/pieces.h"

namespace mrfdpf
{

/// An element that may stand in a storey.
struct ModelPart
{
    const Element* element{nullptr};
    Cuboid box;
    size_t kind{0};
    bool isUsed{false};
    bool isInPlan{false}; ///< Or is a slab
};

/// A wall of a storey, with its heights in z. Its piece's group is its kind.
struct StandingWall
{
    Piece piece;
    Heights heights;
    bool isInPlan{false};
};

/// @return whether an element without a name is shaped like a wall, a sill or a lintel of this room
bool StandsLikeWall(const ModelPart& part, const Heights& room);

/// Cuts the parts at each height where their outline changes, and marks those that are cut.
std::vector<StandingWall> FindStoreyWalls(const std::vector<ModelPart*>& parts,
                                          const std::vector<ElementKind>& kinds,
                                          const Heights& room,
                                          double cut,
                                          double widest);

} // namespace mrfdpf

#endif
