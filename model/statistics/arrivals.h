#ifndef MR_FDPF_STATISTICS_ARRIVALS_H
#define MR_FDPF_STATISTICS_ARRIVALS_H

#include "statistics/probes.h"

namespace mrfdpf
{

/// One path of a link.
struct Arrival
{
    double delay; ///< Seconds
    double gain;  ///< Of power, between antennas as the link has them by default
    Bearings bearings;
    bool isDrawn; ///< It stands for clutter or a way round a slab, and its angles are made up
};

constexpr size_t MOST_ARRIVALS = 32;

/// @return the ends that FindArrivals() solves, for Channel::Expect()
std::vector<End> ListArrivalEnds(Channel& channel, const Position& tx, const Position& rx);

/// @return up to `count` paths, the strongest first, and none 25 dB under that one
std::vector<Arrival> FindArrivals(Channel& channel,
                                  const Position& tx,
                                  const Position& rx,
                                  size_t count);

} // namespace mrfdpf

#endif
