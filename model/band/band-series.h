#ifndef MR_FDPF_BAND_BAND_SERIES_H
#define MR_FDPF_BAND_BAND_SERIES_H

#include "band/band-solver.h"
#include "base/mr-fdpf-settings.h"

namespace mrfdpf
{

/**
 * The Neumann series (19) to (23) around the band's centre. It converges only out to the nearest
 * resonance, which it finds from the growth of its terms, and it refuses a band that goes further.
 */
std::unique_ptr<BandSolver> MakeSeriesSolver(const Band& band, const Settings& settings);

} // namespace mrfdpf

#endif
