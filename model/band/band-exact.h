#ifndef MR_FDPF_BAND_BAND_EXACT_H
#define MR_FDPF_BAND_BAND_EXACT_H

#include "band/band-solver.h"

namespace mrfdpf
{

/// Samples the function at each offset that is asked for.
std::unique_ptr<BandSolver> MakeExactSolver();

} // namespace mrfdpf

#endif
