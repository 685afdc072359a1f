#include "mr-fdpf-helper.h"

#include "adapters.h"
#include "airwaves.h"
#include "channel-audit.h"
#include "channel/channel.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/mr-fdpf-node-antenna.h"
#include "ns3/mr-fdpf-spectrum-propagation-loss-model.h"
#include "ns3/pointer.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#if MR_FDPF_HAS_PHASED_LOSS
#include "nr-channel.h"
#include "statistics/probes.h"

#include "ns3/mr-fdpf-matrix-channel-model.h"
#include "ns3/three-gpp-spectrum-propagation-loss-model.h"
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

/// Tells the models of each receiver, whether or not it belongs to a device.
class ReportingChannel : public MultiModelSpectrumChannel
{
  public:
    void AddRx(Ptr<SpectrumPhy> phy) override
    {
        mrfdpf::MeetReceiver(phy, *this);
        MultiModelSpectrumChannel::AddRx(phy);
    }
};

Ptr<MultiModelSpectrumChannel>
WireChannel(const Ptr<PropagationLossModel>& mean, bool delayed)
{
    Ptr<MultiModelSpectrumChannel> channel = CreateObject<ReportingChannel>();
    channel->AddPropagationLossModel(mean);
    if (delayed)
    {
        channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    }
    mrfdpf::WatchChannels();
    return channel;
}

/// Takes from `other` each setting that `model` has as it is built in.
void
FillOpenSettings(MrFdpfChannelModel& model, const MrFdpfChannelModel& other)
{
    mrfdpf::Settings settings = model.GetSettings();
    for (const mrfdpf::Option& option : mrfdpf::GetOptions())
    {
        if (option.get(settings) == option.get({}))
        {
            option.set(settings, option.get(other.GetSettings()));
        }
    }
    model.SetSettings(settings);
}

} // namespace

MrFdpfHelper::MrFdpfHelper() = default;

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
    const auto checker = CreateObject<MrFdpfChannelModel>();
    checker->SetAttribute(name, value);
    m_state = checker->GetBuildingState() ? checker->GetBuildingState() : m_state;
    m_scene = nullptr;
    for (const mrfdpf::Option& option : mrfdpf::GetOptions())
    {
        if (option.attribute == name)
        {
            m_settings[name] = option.get(checker->GetSettings());
        }
    }
}

void
MrFdpfHelper::Configure(MrFdpfChannelModel& model) const
{
    FillOpenSettings(model, *CreateObject<MrFdpfChannelModel>());
    for (const auto& [name, value] : m_settings)
    {
        model.SetAttribute(name, StringValue(value));
    }
    model.SetBuildingState(m_state);
}

void
MrFdpfHelper::SetDoorOpen(const std::string& name, bool open) const
{
    mrfdpf::OrFatalError([&] {
        if (!m_scene)
        {
            m_scene = std::make_shared<mrfdpf::Scene>(
                mrfdpf::Channel::ReadSceneOf(CreateChannelModel()->GetSettings()));
        }
        m_scene->FindDoor(name);
    });
    m_state->SetDoorOpen(name, open);
}

void
MrFdpfHelper::AddPerson(const Ptr<MobilityModel>& person) const
{
    m_state->AddPerson(person);
}

Ptr<MrFdpfRoomWalkMobilityModel>
MrFdpfHelper::CreateRoomWalk(const Vector& start) const
{
    const auto walk = CreateObjectWithAttributes<MrFdpfRoomWalkMobilityModel>(
        "Scene",
        StringValue(CreateChannelModel()->GetSettings().scene),
        "BuildingState",
        PointerValue(m_state));
    walk->SetPosition(start);
    return walk;
}

Ptr<MrFdpfChannelModel>
MrFdpfHelper::CreateChannelModel() const
{
    Ptr<MrFdpfChannelModel> model = CreateObject<MrFdpfChannelModel>();
    Configure(*model);
    return model;
}

#if MR_FDPF_HAS_WIFI
Ptr<YansWifiChannel>
MrFdpfHelper::CreateYansChannel() const
{
    Ptr<YansWifiChannel> channel = CreateObject<YansWifiChannel>();
    channel->SetPropagationLossModel(Create<MrFdpfPropagationLossModel>());
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    ScheduleAfterStart(&mrfdpf::PrepareScalarChannel, Ptr<Channel>(channel));
    return channel;
}
#endif

template <typename Fading>
std::pair<Ptr<MrFdpfPropagationLossModel>, Ptr<Fading>>
MrFdpfHelper::CreatePair() const
{
    const auto mean =
        CreateObjectWithAttributes<MrFdpfPropagationLossModel>("Faded", BooleanValue(false));
    const auto fading = CreateObject<Fading>();
    fading->SetAttributeFailSafe("Normalized", BooleanValue(true)); // Taps always are
    FillOpenSettings(*mean->GetChannelModel(), *fading->GetChannelModel());
    FillOpenSettings(*fading->GetChannelModel(), *mean->GetChannelModel());
    Configure(*mean->GetChannelModel());
    Configure(*fading->GetChannelModel());
    return {mean, fading};
}

Ptr<MultiModelSpectrumChannel>
MrFdpfHelper::CreateSpectrumChannel(bool faded) const
{
    Ptr<MultiModelSpectrumChannel> channel;
    if (faded)
    {
        const auto [mean, fading] = CreatePair<MrFdpfSpectrumPropagationLossModel>();
        channel = WireChannel(mean, true);
        channel->AddSpectrumPropagationLossModel(fading);
    }
    else
    {
        channel = WireChannel(Create<MrFdpfPropagationLossModel>(), true);
    }
    ScheduleAfterStart(&mrfdpf::PrepareSpectrumChannel, Ptr<SpectrumChannel>(channel), faded);
    return channel;
}

#if MR_FDPF_HAS_PHASED_LOSS
Ptr<MultiModelSpectrumChannel>
MrFdpfHelper::CreatePhasedArrayChannel(bool delayed) const
{
    const auto [mean, beams] = CreatePair<MrFdpfPhasedArraySpectrumPropagationLossModel>();
    const auto channel = WireChannel(mean, delayed);
    channel->AddPhasedArraySpectrumPropagationLossModel(beams);
    ScheduleAfterStart(&mrfdpf::PrepareArrayChannel,
                       Ptr<SpectrumChannel>(channel),
                       mrfdpf::ListCompanions{});
    return channel;
}

Ptr<MultiModelSpectrumChannel>
MrFdpfHelper::CreateMatrixChannel(bool delayed) const
{
    const auto [mean, taps] = CreatePair<MrFdpfMatrixChannelModel>();
    const auto beams = CreateObject<ThreeGppSpectrumPropagationLossModel>();
    beams->SetChannelModel(taps);
    const auto channel = WireChannel(mean, delayed);
    channel->AddPhasedArraySpectrumPropagationLossModel(beams);
    ScheduleAfterStart(
        &mrfdpf::PrepareArrayChannel,
        Ptr<SpectrumChannel>(channel),
        +[](const mrfdpf::End& place, const PhasedArrayModel&, const mrfdpf::Settings& settings) {
            return std::vector{place.WithAntenna(mrfdpf::MakeSlopeProbe(settings))};
        });
    return channel;
}

Ptr<MultiModelSpectrumChannel>
MrFdpfHelper::CreateNrChannel(double frequency, double bandwidth) const
{
    MrFdpfHelper tuned = *this;
    tuned.Set("Frequency", DoubleValue(frequency));
    tuned.Set("Bandwidth", DoubleValue(bandwidth));
    const auto [mean, beams] = tuned.CreatePair<MrFdpfPhasedArraySpectrumPropagationLossModel>();
    const auto channel = mrfdpf::WireNrChannel(mean, beams);
    ScheduleAfterStart(&mrfdpf::PrepareNrChannel, Ptr<SpectrumChannel>(channel));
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

#if MR_FDPF_HAS_LTE
void
MrFdpfHelper::Install(const Ptr<LteHelper>& lte, bool faded) const
{
    if (lte->GetDownlinkSpectrumChannel())
    {
        NS_FATAL_ERROR("mr-fdpf: call MrFdpfHelper::Install before installing any LTE device");
    }
    lte->SetPathlossModelType(faded ? MrFdpfSpectrumPropagationLossModel::GetTypeId()
                                    : MrFdpfPropagationLossModel::GetTypeId());
    const Ptr<MrFdpfChannelModel> model =
        faded ? CreateObject<MrFdpfSpectrumPropagationLossModel>()->GetChannelModel()
              : CreateObject<MrFdpfPropagationLossModel>()->GetChannelModel();
    const mrfdpf::Settings defaults = model->GetSettings();
    Configure(*model);
    for (const mrfdpf::Option& option : mrfdpf::GetOptions())
    {
        // The others are left to defaults that may still change.
        const std::string value = option.get(model->GetSettings());
        if (m_settings.count(option.attribute) > 0 || value != option.get(defaults))
        {
            lte->SetPathlossModelAttribute(option.attribute, StringValue(value));
        }
    }
    lte->SetPathlossModelAttribute("BuildingState", PointerValue(m_state));
    if (faded)
    {
        lte->SetPathlossModelAttribute("Normalized", BooleanValue(false));
    }
    ScheduleAfterStart(&mrfdpf::PrepareLteChannels, lte, faded);
}
#endif

} // namespace ns3
