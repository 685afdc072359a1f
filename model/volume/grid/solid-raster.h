#ifndef MR_FDPF_VOLUME_GRID_SOLID_RASTER_H
#define MR_FDPF_VOLUME_GRID_SOLID_RASTER_H

#include "tree/lattice.h"
#include "volume/grid/graded-axis.h"
#include "volume/grid/tlm-node.h"

#include <set>

namespace mrfdpf
{

/// What a medium does to the waves on a cut, whatever it is fitted to.
struct Matter
{
    uint32_t medium{0};
    bool isConductor{false};
    bool guides{false};              ///< It loses so little that waves run far along it
    bool isStepped{false};           ///< It is a slanted wall's staircase
    std::bitset<MAX_AXES> crossings; ///< The axes that cross its faces, with waves of any length
};

/// Sizing needs only which cells are alike, and no solid fitted.
enum class SolidUse
{
    SOLVING,
    SIZING
};

/// The medium of each cell of a volume. Medium 0, which the border has too, is left for air.
struct SolidRaster
{
    std::vector<TlmMedium> media;
    std::vector<uint32_t> cells;
    std::set<uint32_t> slanted; ///< The media of slanted walls
    std::vector<Matter> matters;
};

/// Fits each distinct solid once, and draws all so that no wave passes between their cells.
SolidRaster DrawSolids(const VolumeLayout& layout,
                       const GradedAxes& axes,
                       const Box& whole,
                       SolidUse use);

} // namespace mrfdpf

#endif
