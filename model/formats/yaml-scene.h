#ifndef MR_FDPF_SCENE_YAML_SCENE_H
#define MR_FDPF_SCENE_YAML_SCENE_H

#include "scene/scene.h"
#include "scene/yaml-node.h"

namespace mrfdpf
{

/// Fills a scene from the top of a YAML or JSON file, and from the files that it names.
void ReadYamlScene(const YamlNode& root, Scene& scene);

} // namespace mrfdpf

#endif
