#ifndef MR_FDPF_ANTENNA_ADAPTER_H
#define MR_FDPF_ANTENNA_ADAPTER_H

#include "adapters.h"
#include "mr-fdpf-node-antenna.h"

#include "ns3/phased-array-model.h"

namespace mrfdpf
{

ns3::Angles FindAngles(const Position& from, const Position& to);

/// Gives an end the elements of an array, which faces `peer`.
End WithArray(End end, const ns3::PhasedArrayModel& array, const Position& peer, double frequency);

std::pair<End, End> MakeArrayEnds(const ns3::Vector& tx,
                                  const ns3::PhasedArrayModel& txArray,
                                  const ns3::Vector& rx,
                                  const ns3::PhasedArrayModel& rxArray,
                                  double frequency);

/// A node's place and antenna, asked for once for all that a query needs.
struct NodePlace
{
    explicit NodePlace(const ns3::MobilityModel& model);

    const ns3::MobilityModel& mobility;
    End end;
    ns3::Ptr<ns3::MrFdpfNodeAntenna> antenna; ///< May be null
};

/**
 * @param elements for a node that names no count; 0 takes one element, as the scalar model does
 * @return the two ends of a link, with the antennas that MrFdpfNodeAntenna gives their nodes
 */
std::pair<End, End> MakeEnds(const NodePlace& a,
                             const NodePlace& b,
                             double frequency,
                             size_t elements = 0);

/// A radio map moves a probe without a node from point to point, at no speed. This marks it moving.
void MarkProbe(const NodePlace& a, const NodePlace& b, End& atA, End& atB);

} // namespace mrfdpf

#endif
