#ifndef MR_FDPF_CHANNEL_AUDIT_H
#define MR_FDPF_CHANNEL_AUDIT_H

#include "link-set-up.h"

#include "ns3/mr-fdpf-ns3-version.h"
#include "ns3/spectrum-channel.h"

#if MR_FDPF_HAS_LTE
#include "ns3/lte-helper.h"
#endif

namespace mrfdpf
{

[[noreturn]] void RefuseSecondLoss(const ns3::Object& model);

// Each of these runs when the simulation starts. It stops the run if the channel would count a loss
// twice, and then solves the links among the channel's nodes.

void PrepareScalarChannel(const ns3::Ptr<ns3::Channel>& channel);

/// @param faded whether the channel was given a spectrum model
void PrepareSpectrumChannel(const ns3::Ptr<ns3::SpectrumChannel>& channel, bool faded);

/// @param companions what its model asks of each array's place; may be null
void PrepareArrayChannel(const ns3::Ptr<ns3::SpectrumChannel>& channel, ListCompanions companions);

#if MR_FDPF_HAS_LTE
void PrepareLteChannels(const ns3::Ptr<ns3::LteHelper>& lte, bool faded);
#endif

} // namespace mrfdpf

#endif
