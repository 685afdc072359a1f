#ifndef MR_FDPF_VOLUME_VOLUME_SHAPE_H
#define MR_FDPF_VOLUME_VOLUME_SHAPE_H

#include "base/mr-fdpf-settings.h"
#include "volume/grid/volume-grid.h"

namespace mrfdpf
{

/// @return the shape of a volume's trees: of few modes, or of all ports where that costs little
/// more
std::shared_ptr<const TreeShape> MakeVolumeShape(const VolumeGrid& grid, const Settings& settings);

} // namespace mrfdpf

#endif
