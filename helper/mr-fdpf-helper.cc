#include "mr-fdpf-helper.h"

#include "channel-audit.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/mr-fdpf-node-antenna.h"
#include "ns3/mr-fdpf-propagation-loss-model.h"
#include "ns3/mr-fdpf-spectrum-propagation-loss-model.h"
#include "ns3/pointer.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#if MR_FDPF_HAS_PHASED_LOSS
#include "ns3/mr-fdpf-phased-array-spectrum-propagation-loss-model.h"
#endif

namespace ns3
{

namespace
{

/// Nodes made after the channel start after it too, and only then do their PHYs join it.
template <typename... Arguments>
void
ScheduleAfterStart(Arguments... arguments)
{
    // A plain function, since ns-3.35 schedules no lambda.
    Simulator::ScheduleNow(
        +[](Arguments... later) { Simulator::ScheduleNow(later...); },
        arguments...);
}

} // namespace

MrFdpfHelper::MrFdpfHelper()
    : m_model(CreateObject<MrFdpfChannelModel>())
{
}

MrFdpfHelper::MrFdpfHelper(const std::string& scene, double frequency)
    : MrFdpfHelper()
{
    Set("Scene", StringValue(scene));
    if (frequency != 0)
    {
        Set("Frequency", DoubleValue(frequency));
    }
}

MrFdpfHelper::MrFdpfHelper(const std::string& scene, double frequency, double bandwidth)
    : MrFdpfHelper(scene, frequency)
{
    Set("Bandwidth", DoubleValue(bandwidth));
}

void
MrFdpfHelper::Set(const std::string& name, const AttributeValue& value)
{
    m_model = CreateChannelModel(); // Copies of this helper keep the old one
    m_model->SetAttribute(name, value);
}

Ptr<MrFdpfChannelModel>
MrFdpfHelper::CreateChannelModel() const
{
    Ptr<MrFdpfChannelModel> model = CreateObject<MrFdpfChannelModel>();
    model->SetSettings(m_model->GetSettings());
    return model;
}

Ptr<YansWifiChannel>
MrFdpfHelper::CreateYansChannel() const
{
    Ptr<YansWifiChannel> channel = CreateObject<YansWifiChannel>();
    channel->SetPropagationLossModel(Create<MrFdpfPropagationLossModel>());
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    ScheduleAfterStart(&mrfdpf::PrepareYansChannel, channel);
    return channel;
}

Ptr<MultiModelSpectrumChannel>
MrFdpfHelper::CreateSpectrumChannel(bool faded) const
{
    return WireSpectrumChannel(faded, true);
}

Ptr<MultiModelSpectrumChannel>
MrFdpfHelper::WireSpectrumChannel(bool faded, bool delayed) const
{
    Ptr<MultiModelSpectrumChannel> channel = CreateObject<MultiModelSpectrumChannel>();
    const auto mean = Create<MrFdpfPropagationLossModel>();
    channel->AddPropagationLossModel(mean);
    if (faded)
    {
        mean->SetAttribute("Faded", BooleanValue(false));
        const auto fading = Create<MrFdpfSpectrumPropagationLossModel>();
        fading->SetAttribute("Normalized", BooleanValue(true));
        channel->AddSpectrumPropagationLossModel(fading);
    }
    if (delayed)
    {
        channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    }
    ScheduleAfterStart(&mrfdpf::PrepareSpectrumChannel, Ptr<SpectrumChannel>(channel), faded);
    return channel;
}

#if MR_FDPF_HAS_PHASED_LOSS
Ptr<MultiModelSpectrumChannel>
MrFdpfHelper::CreatePhasedArrayChannel(bool delayed) const
{
    Ptr<MultiModelSpectrumChannel> channel = WireSpectrumChannel(false, delayed);
    channel->GetPropagationLossModel()->SetAttribute("Faded", BooleanValue(false));
    const auto beams = Create<MrFdpfPhasedArraySpectrumPropagationLossModel>();
    beams->SetAttribute("Normalized", BooleanValue(true));
    channel->AddPhasedArraySpectrumPropagationLossModel(beams);
    return channel;
}
#endif

void
MrFdpfHelper::SetPattern(const Ptr<Node>& node, const Ptr<AntennaModel>& pattern)
{
    MrFdpfNodeAntenna::Install(node)->SetAttribute("Pattern", PointerValue(pattern));
}

void
MrFdpfHelper::SetAntennas(const Ptr<Node>& node, uint32_t count)
{
    MrFdpfNodeAntenna::Install(node)->SetAttribute("Count", UintegerValue(count));
}

void
MrFdpfHelper::SetAntennas(const Ptr<Node>& node, const Ptr<PhasedArrayModel>& array)
{
    MrFdpfNodeAntenna::Install(node)->SetAttribute("Array", PointerValue(array));
}

void
MrFdpfHelper::Install(const Ptr<LteHelper>& lte, bool faded) const
{
    if (lte->GetDownlinkSpectrumChannel())
    {
        NS_FATAL_ERROR("mr-fdpf: call MrFdpfHelper::Install before installing any LTE device");
    }
    lte->SetPathlossModelType(faded ? MrFdpfSpectrumPropagationLossModel::GetTypeId()
                                    : MrFdpfPropagationLossModel::GetTypeId());
    for (const mrfdpf::Option& option : mrfdpf::GetOptions())
    {
        lte->SetPathlossModelAttribute(option.attribute,
                                       StringValue(option.get(m_model->GetSettings())));
    }
    if (faded)
    {
        lte->SetPathlossModelAttribute("Normalized", BooleanValue(false));
    }
    ScheduleAfterStart(&mrfdpf::PrepareLteChannels, lte, faded);
}

} // namespace ns3
