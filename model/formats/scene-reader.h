#ifndef MR_FDPF_FORMATS_SCENE_READER_H
#define MR_FDPF_FORMATS_SCENE_READER_H

#include "scene/scene.h"

#include <memory>

namespace mrfdpf
{

/// Reads a scene by its extension: YAML, JSON, a ROS map or a drawing; otherwise a CSV of walls.
Scene ReadScene(const std::string& path);

/// @return a name under which ReadScene() gives this scene, for as long as the process lives
std::string RegisterScene(std::shared_ptr<const Scene> scene);

} // namespace mrfdpf

#endif
