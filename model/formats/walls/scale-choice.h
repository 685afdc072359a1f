#ifndef MR_FDPF_FORMATS_WALLS_SCALE_CHOICE_H
#define MR_FDPF_FORMATS_WALLS_SCALE_CHOICE_H

#include "formats/shapes/plan.h"
#include "formats/walls/proportions.h"

namespace mrfdpf
{

struct ScaleChoice
{
    double scale{1}; ///< Metres for each unit
    std::string from;
};

/**
 * Takes the user's scale; else the header's, unless the evidence clearly overrules it; else the one
 * that the evidence singles out, which it announces. Refuses if there is none.
 */
ScaleChoice ChooseScale(const Plan& plan, const Drawing& drawing, const Proportions& proportions);

} // namespace mrfdpf

#endif
