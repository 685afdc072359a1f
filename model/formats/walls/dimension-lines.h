#ifndef MR_FDPF_FORMATS_WALLS_DIMENSION_LINES_H
#define MR_FDPF_FORMATS_WALLS_DIMENSION_LINES_H

#include "formats/shapes/drawing.h"
#include "formats/walls/pieces.h"

namespace mrfdpf
{

/// Finds dimensions that were drawn as plain lines, in metres. They are told by their ticks: short
/// slanted strokes through the crossing of two lines.
PieceIndex FindDimensionLines(const std::vector<Segment>& lines);

/// @return the shapes without those lines, their ticks and their figures
std::vector<Shape> EraseDimensions(std::vector<Shape> shapes, const PieceIndex& dimensions);

} // namespace mrfdpf

#endif
