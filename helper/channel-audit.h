#ifndef MR_FDPF_CHANNEL_AUDIT_H
#define MR_FDPF_CHANNEL_AUDIT_H

#include "ns3/lte-helper.h"
#include "ns3/spectrum-channel.h"
#include "ns3/yans-wifi-channel.h"

namespace mrfdpf
{

// Each of these runs when the simulation starts. It stops the run if the channel would count a loss
// twice, and then solves the links among the channel's nodes.

void PrepareYansChannel(const ns3::Ptr<ns3::YansWifiChannel>& channel);

/// @param faded whether the channel was given a spectrum model
void PrepareSpectrumChannel(const ns3::Ptr<ns3::SpectrumChannel>& channel, bool faded);

void PrepareLteChannels(const ns3::Ptr<ns3::LteHelper>& lte, bool faded);

} // namespace mrfdpf

#endif
