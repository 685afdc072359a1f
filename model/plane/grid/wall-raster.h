#ifndef MR_FDPF_PLANE_GRID_WALL_RASTER_H
#define MR_FDPF_PLANE_GRID_WALL_RASTER_H

#include "plane/grid/equivalent-wall.h"
#include "plane/grid/grid-layout.h"
#include "scene/wall-joints.h"

namespace mrfdpf
{

/// The walls as cells.
struct WallRaster
{
    std::vector<CellMedium> media; ///< Air first, then walls from the most open to the most opaque
    std::vector<uint32_t> cells;   ///< Indices into the media
};

/**
 * Draws each wall with the same number of cells in each column across it, which leaves no
 * diagonal leak, and seals the joints. Where walls overlap, the more opaque one counts.
 */
WallRaster DrawWalls(const Scene& scene, const JoinedWalls& joined, const GridLayout& layout);

} // namespace mrfdpf

#endif
