#ifndef MR_FDPF_SCENE_SCENE_READER_H
#define MR_FDPF_SCENE_SCENE_READER_H

#include "scene/scene.h"

namespace mrfdpf
{

/// Reads a scene: YAML or JSON by the file's extension, and otherwise a CSV of walls.
Scene ReadScene(const std::string& path);

} // namespace mrfdpf

#endif
