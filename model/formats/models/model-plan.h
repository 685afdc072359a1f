#ifndef MR_FDPF_FORMATS_MODELS_MODEL_PLAN_H
#define MR_FDPF_FORMATS_MODELS_MODEL_PLAN_H

#include "formats/models/model.h"
#include "formats/shapes/plan.h"

namespace mrfdpf
{

/// Adds a model's storeys and slabs, the walls that its plans cut, and for 3D those that they miss.
void AddModel(const Plan& plan, Model model, Scene& scene);

} // namespace mrfdpf

#endif
