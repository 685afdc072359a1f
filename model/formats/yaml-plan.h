#ifndef MR_FDPF_FORMATS_YAML_PLAN_H
#define MR_FDPF_FORMATS_YAML_PLAN_H

#include "formats/files/yaml-node.h"
#include "formats/shapes/plan.h"

namespace mrfdpf
{

/// Reads what stands under `plan`.
Plan ReadPlan(const YamlNode& node);

} // namespace mrfdpf

#endif
