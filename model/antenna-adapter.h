#ifndef MR_FDPF_ANTENNA_ADAPTER_H
#define MR_FDPF_ANTENNA_ADAPTER_H

#include "adapters.h"

#include "ns3/phased-array-model.h"

namespace mrfdpf
{

/// Gives an end the elements of an array, which faces `peer`.
End WithArray(End end, const ns3::PhasedArrayModel& array, const Position& peer, double frequency);

std::pair<End, End> MakeArrayEnds(const ns3::Vector& tx,
                                  const ns3::PhasedArrayModel& txArray,
                                  const ns3::Vector& rx,
                                  const ns3::PhasedArrayModel& rxArray,
                                  double frequency);

/// A node's place, asked of its mobility model once for all that a query needs.
struct NodePlace
{
    explicit NodePlace(const ns3::MobilityModel& model)
        : mobility(model),
          end(ToEnd(model))
    {
    }

    const ns3::MobilityModel& mobility;
    End end;
};

/// @return the ends as the scalar model sees them
std::pair<End, End> MakeScalarEnds(const NodePlace& a, const NodePlace& b, double frequency);

/// The two ends of a link, with the antennas that MrFdpfNodeAntenna gives their nodes.
struct NodeEnds
{
    /// @param elements for a node that names no count; 0 takes one element whatever it names
    NodeEnds(const NodePlace& a, const NodePlace& b, double frequency, size_t elements);

    End tx;
    End rx;
    double phyGain{1}; ///< The patterns' gain that the channel applies by itself
};

} // namespace mrfdpf

#endif
