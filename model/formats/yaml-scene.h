#ifndef MR_FDPF_FORMATS_YAML_SCENE_H
#define MR_FDPF_FORMATS_YAML_SCENE_H

#include "formats/files/yaml-node.h"
#include "scene/scene.h"

namespace mrfdpf
{

/// Fills a scene from the top of a YAML or JSON file, and from the files that it names.
void ReadYamlScene(const YamlNode& root, Scene& scene);

} // namespace mrfdpf

#endif
