#ifndef MR_FDPF_PLANE_GRID_WALL_RASTER_H
#define MR_FDPF_PLANE_GRID_WALL_RASTER_H

#include "plane/grid/equivalent-wall.h"
#include "plane/grid/grid-layout.h"
#include "scene/wall-joints.h"

namespace mrfdpf
{

/// A kind of wall, and the cells that stand for it.
struct DrawnWall
{
    WallToFit real;
    EquivalentWall fit;
};

/// What a grid is drawn for.
enum class GridUse
{
    SOLVING,
    SIZING ///< Where the walls are of many kinds, they are not fitted
};

/// The walls as cells.
struct WallRaster
{
    std::vector<DrawnWall> kinds;   ///< From the most open to the most opaque
    std::vector<size_t> kindOfWall; ///< For each joined wall
    std::vector<uint32_t> cells;    ///< 0 is air, and any other is 1 more than a kind
};

/**
 * Draws each wall with the same number of cells in each column across it, which leaves no
 * diagonal leak, and seals the joints. Where walls overlap, the more opaque one counts.
 * @param fitted on an equal layout; these need no new fit
 */
WallRaster DrawWalls(const Scene& scene,
                     const JoinedWalls& joined,
                     const GridLayout& layout,
                     GridUse use,
                     const std::vector<DrawnWall>& fitted);

} // namespace mrfdpf

#endif
