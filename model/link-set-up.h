#ifndef MR_FDPF_LINK_SET_UP_H
#define MR_FDPF_LINK_SET_UP_H

#include "engine/antenna.h"
#include "mr-fdpf-channel-model.h"

#include "ns3/channel.h"

namespace mrfdpf
{

/// Tells a channel where all nodes are, which saves it building trees twice.
void ExpectAllNodes(Channel& channel);

/// @param elements 0 solves the local means alone; else the band too, with so many at a plain node
void SolveLinks(Channel& channel, const ns3::NodeContainer& nodes, uint32_t elements);

/// The same in each band that the nodes' radios are on. @param medium null takes all their radios
void SolveLinks(const ns3::MrFdpfChannelModel& model,
                const ns3::NodeContainer& nodes,
                const ns3::Channel* medium,
                uint32_t elements);

/// Lists what else will be asked of the place of an array.
using ListCompanions = std::vector<End> (*)(const End& place,
                                            const ns3::PhasedArrayModel& array,
                                            const Settings& settings);

/**
 * Solves the band between the arrays of all PHYs that may be on a medium.
 * @param companions may be null
 * @return whether there are any
 */
bool SolveArrayLinks(const ns3::MrFdpfChannelModel& model,
                     const ns3::Channel* medium,
                     ListCompanions companions);

} // namespace mrfdpf

#endif
