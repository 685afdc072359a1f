#ifndef MR_FDPF_VOLUME_GRID_FACE_MODES_H
#define MR_FDPF_VOLUME_GRID_FACE_MODES_H

#include "volume/grid/volume-grid.h"

namespace mrfdpf
{

/**
 * Finds the few patterns of flow that each panel of a volume's cuts must pass.
 * @param offset the highest that they serve, in hertz
 * @param threshold the weakest to keep, as a share of a travelling wave's amplitude
 */
PanelRule FindFaceModes(const VolumeGrid& grid, double offset, double threshold);

} // namespace mrfdpf

#endif
