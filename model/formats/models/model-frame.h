#ifndef MR_FDPF_FORMATS_MODELS_MODEL_FRAME_H
#define MR_FDPF_FORMATS_MODELS_MODEL_FRAME_H

#include "formats/models/model.h"
#include "formats/walls/scale-choice.h"

namespace mrfdpf
{

/// Turns a model so that z is up, and scales it to metres. It announces what it had to guess.
ScaleChoice SetUpright(const Plan& plan, Model& model);

} // namespace mrfdpf

#endif
