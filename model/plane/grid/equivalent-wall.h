#ifndef MR_FDPF_PLANE_GRID_EQUIVALENT_WALL_H
#define MR_FDPF_PLANE_GRID_EQUIVALENT_WALL_H

#include "plane/grid/parflow-node.h"
#include "scene/built-wall.h"

namespace mrfdpf
{

/// A real wall, and the grid that has to stand for it.
struct WallToFit
{
    BuiltWall built;
    double frequency{0};  ///< The true one, whatever the frequency scale
    double cellSize{0};   ///< Metres
    double wavenumber{0}; ///< On the grid, in radians a cell
    double slope{0};      ///< Tangent of the angle to the nearer axis, 0 to 1
};

/// Cells that transmit and reflect as much as a real wall does.
struct EquivalentWall
{
    CellMedium medium;
    int cells{1};       ///< In each column across the wall
    double lossDb{0};   ///< The real wall's, at normal incidence
    double misfitDb{0}; ///< The transmission's worst error, at normal incidence
    double cost{0};     ///< Root mean square of the fit's residuals
};

/**
 * A true permittivity would put the wave in the wall past the grid's cut-off, and round thin walls
 * up to a cell. So this fits a passive permittivity and permeability to the exact slab, over the
 * angles of incidence, on the staircase that the wall's own slope gives.
 */
EquivalentWall FitEquivalentWall(const WallToFit& wall);

/// Fits from the cells of a wall that differs little, so that the medium follows the wall smoothly.
EquivalentWall AdaptEquivalentWall(const WallToFit& wall, const EquivalentWall& like);

/// @param like the fit of a wall with as many cells. It is adapted, unless that fits worse
EquivalentWall FitLikeWall(const WallToFit& wall, const EquivalentWall& like);

/// @return the cells of the true thickness, with no medium: enough to count a tree's blocks
EquivalentWall SketchWall(const WallToFit& wall);

/// @param plain the fit of the same wall without its adjustment. It is adapted, unless that fits
/// badly
EquivalentWall FitAdjustedWall(const WallToFit& wall, const EquivalentWall& plain);

} // namespace mrfdpf

#endif
