#ifndef MR_FDPF_FORMATS_WALL_TABLE_H
#define MR_FDPF_FORMATS_WALL_TABLE_H

#include "scene/scene.h"

namespace mrfdpf
{

/// Adds the walls of a CSV of centre lines to the scene's last storey.
void ReadWallTable(const std::string& path, Scene& scene);

} // namespace mrfdpf

#endif
