#ifndef MR_FDPF_BENCH_MEEP_ROOM_H
#define MR_FDPF_BENCH_MEEP_ROOM_H

#include "base/constants.h"
#include "scene/geometry.h"

#include <Eigen/Core>
#include <vector>

namespace mrfdpf
{

struct Dielectric
{
    Cuboid box;
    double permittivity;
    double conductivity; ///< In siemens a metre
};

/**
 * Steps Maxwell's equations with Meep, on its own grid and with the true materials.
 * @param solids with faces on multiples of `cellSize`; the later counts
 * @return between vertical dipoles, the excess at each frequency (rows) and reader, but for a
 * constant delay
 */
Eigen::MatrixXcd SolveRoomWithMeep(const std::vector<Dielectric>& solids,
                                   double cellSize,
                                   const Position& source,
                                   const std::vector<Position>& readers,
                                   const std::vector<double>& frequencies);

} // namespace mrfdpf

#endif
