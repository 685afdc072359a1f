#ifndef MR_FDPF_CHANNEL_ELEMENT_RESPONSE_H
#define MR_FDPF_CHANNEL_ELEMENT_RESPONSE_H

#include "channel/channel.h"

namespace mrfdpf
{

/// @return the sources that the engine solves for an end: its radiators, or in 3D its elements
size_t CountSolvedSources(const End& end, const Settings& settings);

// Each result here has a column for each pair of elements, with the transmitter's running fastest.

/**
 * Gives each pair of elements the free-space path between their true places, which holds their
 * heights, and the match of their polarizations.
 * @param excess a row for each frequency, and a column for each pair of radiators
 */
Eigen::MatrixXcd ToElementResponse(const Eigen::MatrixXcd& excess,
                                   const End& tx,
                                   const End& rx,
                                   const std::vector<double>& frequencies,
                                   const Channel& channel);

/// @return a row for each frequency
Eigen::MatrixXcd GetArrayResponse(Channel& channel,
                                  const End& tx,
                                  const End& rx,
                                  const std::vector<double>& frequencies);

/// @return one row, at the set frequency, from its own tree
Eigen::MatrixXcd GetCarrierResponse(Channel& channel, const End& tx, const End& rx);

/// @return one row of a response as H, receivers by transmitters
Eigen::MatrixXcd ToChannelMatrix(const Eigen::RowVectorXcd& row, size_t transmitters);

/// @return a row, at the set frequency, for each of many placements of both antennas nearby
Eigen::MatrixXcd SamplePlacements(Channel& channel, const End& tx, const End& rx);

/// Equation (8). @param samples a row for each draw @return E[h h^H]
Eigen::MatrixXcd Correlate(const Eigen::MatrixXcd& samples);

} // namespace mrfdpf

#endif
