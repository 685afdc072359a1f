#ifndef MR_FDPF_AIRWAVES_H
#define MR_FDPF_AIRWAVES_H

#include "radio.h"

#include "ns3/matrix-based-channel-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/spectrum-channel.h"

#include <optional>

namespace mrfdpf
{

/// What ns-3 knows of a signal, and does not pass to a loss model.
struct Transmission
{
    const ns3::Channel* channel{nullptr}; ///< Null if a script asks the model itself
    Tuning tuning;
    ns3::Ptr<ns3::AntennaModel> antenna; ///< What the channel applies at the sender; may be null
    bool isWifi{false};
    const ns3::Object* normalized{nullptr}; ///< The model whose local mean the channel applies
};

/// Has each spectrum channel that exists by now report its signals.
void WatchChannels();

/// Notes a receiver that may belong to no device.
void MeetReceiver(const ns3::Ptr<const ns3::SpectrumPhy>& phy, const ns3::Channel& channel);

/**
 * @param model the scalar model that is asked; null stands for one on every channel
 * @return the signal that it is asked about, as far as that can be told
 */
Transmission FindTransmission(const ns3::MobilityModel& a,
                              const ns3::MobilityModel& b,
                              const ns3::PropagationLossModel* model);

/// The same for a model of taps.
Transmission FindTransmission(const ns3::MobilityModel& a,
                              const ns3::MobilityModel& b,
                              const ns3::MatrixBasedChannelModel& model);

/// The same for a spectrum model.
Transmission FindTransmission(const ns3::MobilityModel& a,
                              const ns3::MobilityModel& b,
                              const ns3::MrFdpfSignal& signal,
                              const ns3::Object& model);

/// @return the radios at a place that a signal may be on its way to
Radios FindReceivers(const ns3::MobilityModel& place, const Transmission& signal);

/// @return the node that has a mobility model, itself or on a PHY; null if none has
ns3::Ptr<ns3::Node> FindNode(const ns3::MobilityModel& place);

/// Throws if a node has devices, none of which tells a frequency. Other nodes' radios are then no
/// guide.
void CheckSenderIsKnown(const ns3::MobilityModel& place);

/// @return the radios of all nodes
Radios ListAllRadios();

/// @return the carrier of all radios. Throws if they have none, or several
Tuning FindOnlyCarrier();

} // namespace mrfdpf

#endif
