#ifndef MR_FDPF_FORMATS_IMAGES_IMAGE_PLAN_H
#define MR_FDPF_FORMATS_IMAGES_IMAGE_PLAN_H

#include "formats/shapes/plan.h"

namespace mrfdpf
{

void AddImagePlan(const Plan& plan, Scene& scene);
void AddRosMap(const Plan& plan, Scene& scene);

} // namespace mrfdpf

#endif
