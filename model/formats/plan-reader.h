#ifndef MR_FDPF_FORMATS_PLAN_READER_H
#define MR_FDPF_FORMATS_PLAN_READER_H

#include "formats/shapes/plan.h"

namespace mrfdpf
{

/// Adds the walls of a drawing, an image, a ROS map or a model.
void AddPlan(const Plan& plan, Scene& scene);

} // namespace mrfdpf

#endif
