#ifndef MR_FDPF_VOLUME_VOLUME_BLOCKS_H
#define MR_FDPF_VOLUME_VOLUME_BLOCKS_H

#include "engine/engine.h"
#include "volume/volume-solver.h"

namespace mrfdpf
{

/**
 * The vertical field of a vertical dipole, over the air in sight within a cube of about three
 * wavelengths. See Engine::MapBlocks().
 */
std::vector<BlockField> MapVolumeBlocks(VolumeSolver& solver,
                                        const Position& from,
                                        const std::vector<Position>& to);

} // namespace mrfdpf

#endif
