#ifndef MR_FDPF_VOLUME_GRID_SPREAD_SOURCE_H
#define MR_FDPF_VOLUME_GRID_SPREAD_SOURCE_H

#include "volume/grid/volume-grid.h"

namespace mrfdpf
{

/// The field in a box of cells, with a column for each.
struct LocalField
{
    Box box;
    Eigen::MatrixXcf values;

    /// @return what some taps read of it
    Complex Read(const Source& reader) const;
};

/**
 * A source, parted into a field around it and a wider source that gives the rest.
 *
 * Its flows are passed from node to node for a few periods, and faded out. What the fading takes
 * is the wider source. That holds only waves that travel, so cuts of few modes pass all its field.
 */
struct SpreadSource
{
    /// @param nodes of the grid, at one frequency
    SpreadSource(const VolumeGrid& grid, const NodeMatrices& nodes, const Source& source);

    LocalField near;
    Source rest;
};

} // namespace mrfdpf

#endif
