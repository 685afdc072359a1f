#ifndef MR_FDPF_BAND_EXPANSION_H
#define MR_FDPF_BAND_EXPANSION_H

#include "band/band-solver.h"

namespace mrfdpf
{

/// Takes a shift, and gives a system's readings.
using ReducedSystem = std::function<Eigen::RowVectorXcd(Complex shift)>;

/// Takes a place in a piece of the band, from -1 to 1, and gives its shift.
using Shifts = std::function<Complex(double place)>;

/// Reduces one system, for the shifts of one piece of the band.
using Reduce = std::function<
    ReducedSystem(const ShiftedSystem& system, const Shifts& shifts, double faintestPower)>;

/// A solver that expands each function around the centres of equal pieces of the band.
std::unique_ptr<BandSolver> MakeExpansionSolver(const Band& band, int pieces, Reduce reduce);

} // namespace mrfdpf

#endif
