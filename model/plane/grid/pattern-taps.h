#ifndef MR_FDPF_PLANE_GRID_PATTERN_TAPS_H
#define MR_FDPF_PLANE_GRID_PATTERN_TAPS_H

#include "engine/pattern.h"
#include "plane/grid/stencil.h"

namespace mrfdpf
{

/// @return how far a pattern's point sources spread, in cells
double FindPatternRadius(const Pattern& pattern, const GridLayout& layout);

/**
 * Equations (9) and (10): point sources in the air around a place, fitted to radiate a pattern.
 * By reciprocity, (12) and (13), the same weights receive with it; they are not conjugated.
 */
Source SynthesizePattern(const StencilMaker& stencils, const Point& point, const Pattern& pattern);

} // namespace mrfdpf

#endif
