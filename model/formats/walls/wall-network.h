#ifndef MR_FDPF_FORMATS_WALLS_WALL_NETWORK_H
#define MR_FDPF_FORMATS_WALLS_WALL_NETWORK_H

#include "formats/walls/pieces.h"

namespace mrfdpf
{

/// What was traced in the layers whose names tell nothing.
struct Candidates
{
    std::vector<Piece> pieces;
    std::vector<double> drawn; ///< By group: the length of all its lines
};

/// @return whether a plan's walls are drawn with their thickness, and not as single lines
bool HasThickWalls(const std::vector<Piece>& named, const Candidates& candidates);

/**
 * Chooses the candidates that are walls by their geometry: as thick as walls are, drawn as the
 * others are, and joined to them end on, directly or across a doorway.
 * @param named the walls and windows that are known by name
 */
std::vector<Piece> ChooseWalls(const std::vector<Piece>& named,
                               const Candidates& candidates,
                               bool areThick);

} // namespace mrfdpf

#endif
