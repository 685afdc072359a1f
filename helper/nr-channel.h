#ifndef MR_FDPF_NR_CHANNEL_H
#define MR_FDPF_NR_CHANNEL_H

#include "ns3/mr-fdpf-phased-array-spectrum-propagation-loss-model.h"
#include "ns3/mr-fdpf-propagation-loss-model.h"
#include "ns3/multi-model-spectrum-channel.h"

namespace mrfdpf
{

/**
 * 5G-LENA casts a channel's three models to the 3GPP classes, and copies them by their attributes.
 * @return a channel with stand-ins of those classes, which pass each call on, as their copies do
 */
ns3::Ptr<ns3::MultiModelSpectrumChannel> WireNrChannel(
    const ns3::Ptr<ns3::MrFdpfPropagationLossModel>& mean,
    const ns3::Ptr<ns3::MrFdpfPhasedArraySpectrumPropagationLossModel>& beams);

/// Stops the run if such a channel has been given another loss, and then solves its links.
void PrepareNrChannel(const ns3::Ptr<ns3::SpectrumChannel>& channel);

} // namespace mrfdpf

#endif
