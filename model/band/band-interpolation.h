#ifndef MR_FDPF_BAND_BAND_INTERPOLATION_H
#define MR_FDPF_BAND_BAND_INTERPOLATION_H

#include "band/band-solver.h"

namespace mrfdpf
{

/**
 * Interpolates between trees, knowing that echoes come after the direct path and die away.
 * All links take their samples from one nested sequence of frequencies, and each goes along it
 * until two estimates of the error meet the tolerance: how well each sample is predicted by the
 * others, and how well the newest ones were by those before.
 */
std::unique_ptr<BandSolver> MakeInterpolationSolver(const Band& band,
                                                    const Engine::Outline& outline,
                                                    const Settings& settings);

} // namespace mrfdpf

#endif
