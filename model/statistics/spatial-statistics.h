#ifndef MR_FDPF_STATISTICS_SPATIAL_STATISTICS_H
#define MR_FDPF_STATISTICS_SPATIAL_STATISTICS_H

#include "channel/channel.h"

namespace mrfdpf
{

/// @return a row, at the set frequency, for each of many placements of both antennas nearby
Eigen::MatrixXcd SamplePlacements(Channel& channel, const End& tx, const End& rx);

/// Equation (8). @param samples a row for each draw @return E[h h^H]
Eigen::MatrixXcd Correlate(const Eigen::MatrixXcd& samples);

} // namespace mrfdpf

#endif
