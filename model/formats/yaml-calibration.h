#ifndef MR_FDPF_FORMATS_YAML_CALIBRATION_H
#define MR_FDPF_FORMATS_YAML_CALIBRATION_H

#include "formats/files/yaml-node.h"
#include "scene/scene.h"

namespace mrfdpf
{

/// Reads the keys of a scene that a calibration fits, but for those of its walls and slabs.
void ReadCalibration(const YamlNode& root, Scene& scene);

/// @param node a wall or a slab
Adjustment ReadAdjustment(const YamlNode& node);

} // namespace mrfdpf

#endif
