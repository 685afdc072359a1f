#ifndef MR_FDPF_BENCH_ROOMS_H
#define MR_FDPF_BENCH_ROOMS_H

#include "channel/channel.h"

namespace mrfdpf
{

/// @return a room from the origin, of 12 cm of brick between 20 cm of concrete
Scene MakeBrickRoom(const Position& size);

/// @return places that are spread evenly over a box, in any number
std::vector<End> ScatterEnds(const Cuboid& box, size_t count);

/// @return the default settings of the 3D engine, with no cache and no progress bars
Settings MakeRoomSettings(double frequency, double scale);

/// @return the slope of the least-squares line through the logarithms
double FitExponent(const Eigen::ArrayXd& sizes, const Eigen::ArrayXd& values);

} // namespace mrfdpf

#endif
