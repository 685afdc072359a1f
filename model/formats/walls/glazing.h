#ifndef MR_FDPF_FORMATS_WALLS_GLAZING_H
#define MR_FDPF_FORMATS_WALLS_GLAZING_H

#include "formats/shapes/drawing.h"
#include "formats/walls/pieces.h"

namespace mrfdpf
{

/// A window or a glass wall.
struct Pane
{
    Piece glass;
    Piece frame; ///< From sill to sill
    bool isMeasured{false};
    bool hasInnerLines{false};
};

/// Makes one pane of each bundle of sills, frames and glass. Two close lines give its thickness.
std::vector<Pane> TracePanes(const std::vector<Shape>& shapes);

/// Finds the glass walls among thin pieces: rows of bays, with a mullion's gap between them.
std::vector<Pane> FindCurtainWalls(const std::vector<Piece>& pieces);

/**
 * Finds the windows that no name tells of. They are stretches between two jambs, which have lines
 * that the wall lacks, or are hollow where it is filled; or bays between mullions. They may
 * overlap.
 * @param lines that the walls were found in
 */
std::vector<Pane> FindWindows(const std::vector<Piece>& walls, const std::vector<Segment>& lines);

} // namespace mrfdpf

#endif
