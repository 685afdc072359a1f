#ifndef MR_FDPF_CHANNEL_MODELS_H
#define MR_FDPF_CHANNEL_MODELS_H

#include "mr-fdpf-propagation-loss-model.h"

#include "ns3/channel.h"
#include "ns3/matrix-based-channel-model.h"

namespace mrfdpf
{

/// @return the first of a Yans or spectrum channel's scalar models; null for other channels
ns3::Ptr<ns3::PropagationLossModel> GetScalarChain(const ns3::Channel& channel);

bool HasModel(const ns3::Channel& channel, const ns3::PropagationLossModel& model);

/// Before ns-3.37, a spectrum channel does not tell.
bool MayHaveModel(const ns3::Channel& channel, const ns3::MatrixBasedChannelModel& model);

/// @return this module's scalar model on a channel, or null
ns3::Ptr<ns3::MrFdpfPropagationLossModel> FindScalarModel(const ns3::Channel& channel);

/// @return this module's spectrum or phased-array model, if the channel asks that first; or null
ns3::Ptr<ns3::Object> FindFadingModel(const ns3::Channel& channel);

/**
 * When the simulation starts or goes on, each channel that has this module's models is watched.
 * One without the scalar model gets it, so that its traces and MaxLossDb see the loss. A Frequency
 * that no radio is near stops the run.
 */
void ScheduleChannelCheck();

} // namespace mrfdpf

#endif
