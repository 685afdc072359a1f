#ifndef MR_FDPF_VOLUME_GRID_SOLID_RASTER_H
#define MR_FDPF_VOLUME_GRID_SOLID_RASTER_H

#include "tree/lattice.h"
#include "volume/grid/graded-axis.h"
#include "volume/grid/tlm-node.h"

#include <set>

namespace mrfdpf
{

using GradedAxes = std::array<GradedAxis, MAX_AXES>;

/// The medium of each cell of a volume. Medium 0, which the border has too, is left for air.
struct SolidRaster
{
    std::vector<TlmMedium> media;
    std::vector<uint32_t> cells;
    std::set<uint32_t> slanted; ///< The media of slanted walls
};

/// Fits each distinct solid once, and draws all so that no wave passes between their cells.
SolidRaster DrawSolids(const VolumeLayout& layout, const GradedAxes& axes, const Box& whole);

} // namespace mrfdpf

#endif
