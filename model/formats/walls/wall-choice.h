#ifndef MR_FDPF_FORMATS_WALLS_WALL_CHOICE_H
#define MR_FDPF_FORMATS_WALLS_WALL_CHOICE_H

#include "formats/shapes/colors.h"
#include "formats/walls/pieces.h"

namespace mrfdpf
{

/// What was traced in the layers whose names tell nothing.
struct Candidates
{
    std::vector<Piece> pieces;
    std::vector<double> drawn; ///< By group: the length of all its lines
    std::vector<Rgb> tones;    ///< By group: the colour of its fills
};

/// @return whether a plan's walls are drawn with their thickness, and not as single lines
bool HasThickWalls(const std::vector<Piece>& named, const Candidates& candidates);

/**
 * Chooses the candidates that are walls by their geometry: as thick as walls are, drawn as the
 * others are, and joined to them end on, directly or across a doorway.
 * @param named the walls that are known by name
 */
std::vector<Piece> ChooseWalls(const std::vector<Piece>& named,
                               const std::vector<Piece>& windows,
                               const Candidates& candidates,
                               bool areThick);

} // namespace mrfdpf

#endif
