#ifndef MR_FDPF_BAND_BAND_KRYLOV_H
#define MR_FDPF_BAND_BAND_KRYLOV_H

#include "band/band-solver.h"
#include "base/mr-fdpf-settings.h"

namespace mrfdpf
{

/// @return how many trees the Krylov solver spreads over a band
int CountKrylovPieces(const Band& band);

/// Projects the equations on the fields that the series visits, which carries past resonances.
std::unique_ptr<BandSolver> MakeKrylovSolver(const Band& band, const Settings& settings);

} // namespace mrfdpf

#endif
