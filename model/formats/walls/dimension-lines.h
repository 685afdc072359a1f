#ifndef MR_FDPF_FORMATS_WALLS_DIMENSION_LINES_H
#define MR_FDPF_FORMATS_WALLS_DIMENSION_LINES_H

#include "formats/shapes/drawing.h"

namespace mrfdpf
{

/**
 * Takes out dimensions that were drawn as plain lines, with their figures. They are told by their
 * ticks: short slanted strokes through the crossing of two lines. The shapes are in metres.
 */
std::vector<Shape> EraseDimensions(std::vector<Shape> shapes);

} // namespace mrfdpf

#endif
