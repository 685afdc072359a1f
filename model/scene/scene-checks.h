#ifndef MR_FDPF_SCENE_SCENE_CHECKS_H
#define MR_FDPF_SCENE_SCENE_CHECKS_H

#include "base/diagnostics.h"
#include "scene/material.h"

namespace mrfdpf
{

constexpr double WIDEST_TOLERANCE = 0.2;

// Each of these throws, with the place and the cause, on a length that cannot be meant.

void CheckPoint(const Point& point, const Location& where);
void CheckBounds(const Rectangle& bounds, const Location& where);
void CheckThickness(double thickness, const Location& where);
void CheckTolerance(double tolerance, const Location& where);
void CheckAdjustment(const Adjustment& adjustment, const Location& where);
void CheckElevation(double z, const Location& where);

/// Either end may be endless.
void CheckHeights(const Heights& heights, const Location& where);

} // namespace mrfdpf

#endif
