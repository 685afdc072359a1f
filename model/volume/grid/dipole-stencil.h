#ifndef MR_FDPF_VOLUME_GRID_DIPOLE_STENCIL_H
#define MR_FDPF_VOLUME_GRID_DIPOLE_STENCIL_H

#include "engine/space-pattern.h"
#include "volume/grid/volume-grid.h"

namespace mrfdpf
{

/**
 * Places dipoles anywhere between the cells. Along each axis the taps are fitted to radiate from
 * the true place, to undo the lattice's anisotropy, and to leave its checkerboard mode alone. They
 * never reach into a solid.
 * @param place in air, as each dipole's offset from it must be
 * @return taps in the order of the lattice's fields, with none twice
 */
Source MakeDipoleTaps(const VolumeGrid& grid,
                      const Position& place,
                      const std::vector<Dipole>& dipoles);

/// The same for a pattern, from those of its dipoles that are in sight of the place.
Source MakePatternTaps(const VolumeGrid& grid, const Position& place, const SpacePattern& pattern);

/// @return what a reader takes up straight from a source's drive, where their taps share cells
Complex FindOwnShare(const VolumeGrid& grid, const Source& a, const Source& b);

} // namespace mrfdpf

#endif
