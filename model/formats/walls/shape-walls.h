#ifndef MR_FDPF_FORMATS_WALLS_SHAPE_WALLS_H
#define MR_FDPF_FORMATS_WALLS_SHAPE_WALLS_H

#include "formats/shapes/drawing.h"
#include "formats/walls/pieces.h"

namespace mrfdpf
{

/// How far lines may be trusted to be walls.
struct Tracing
{
    double widest{0.6};     ///< Between two faces
    double widestLeaf{0.4}; ///< Between a line and the wall that it adds a leaf to
    bool dropsPatterns{false};
    bool fillsOutlines{false}; ///< As for columns
    double widestSolid{2.5};
};

/**
 * Finds the walls in shapes, which are in metres. A filled shape is solid, unless it is as broad as
 * a room. Parallel lines, the closest first, are the faces of a wall, and more of them its leaves.
 * A wide line is a wall of its width. The other lines are left with a thickness of 0.
 */
std::vector<Piece> TraceShapes(const std::vector<Shape>& shapes, const Tracing& tracing);

/// @return the steps of all lines and outlines
std::vector<Segment> ListSegments(const std::vector<Shape>& shapes);

} // namespace mrfdpf

#endif
