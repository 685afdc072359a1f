#ifndef MR_FDPF_BAND_BAND_CHOICE_H
#define MR_FDPF_BAND_BAND_CHOICE_H

#include "band/band-solver.h"
#include "base/mr-fdpf-settings.h"

namespace mrfdpf
{

/// @return the solver that the settings ask for
std::unique_ptr<BandSolver> MakeBandSolver(const Band& band,
                                           const FunctionTraits& traits,
                                           const Settings& settings);

} // namespace mrfdpf

#endif
