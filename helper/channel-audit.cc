#include "channel-audit.h"

#include "base/diagnostics.h"
#include "base/progress-bar.h"
#include "base/units.h"

#include "ns3/boolean.h"
#include "ns3/jakes-propagation-loss-model.h"
#include "ns3/lte-enb-net-device.h"
#include "ns3/lte-enb-phy.h"
#include "ns3/lte-ue-net-device.h"
#include "ns3/lte-ue-phy.h"
#include "ns3/mr-fdpf-node-antenna.h"
#include "ns3/mr-fdpf-ns3-version.h"
#include "ns3/mr-fdpf-propagation-loss-model.h"
#include "ns3/mr-fdpf-spectrum-propagation-loss-model.h"
#include "ns3/node-list.h"
#include "ns3/pointer.h"
#include "ns3/spectrum-wifi-phy.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

#include <set>

namespace mrfdpf
{
namespace
{

using namespace ns3;

[[noreturn]] void
RefuseSecondLoss(const Object& model)
{
    NS_FATAL_ERROR("mr-fdpf: " << model.GetInstanceTypeId().GetName()
                               << " was added to an MR-FDPF channel, which would count a loss "
                                  "twice; remove it, or build the channel without MrFdpfHelper");
}

/// @return the MR-FDPF model of a chain that holds no other path loss; random fading may stay
Ptr<MrFdpfPropagationLossModel>
FindOnlyPathLoss(Ptr<PropagationLossModel> model, bool allowFading)
{
    Ptr<MrFdpfPropagationLossModel> found;
    for (; model; model = model->GetNext())
    {
        const bool fading = DynamicCast<NakagamiPropagationLossModel>(model) ||
                            DynamicCast<JakesPropagationLossModel>(model) ||
                            DynamicCast<RandomPropagationLossModel>(model);
        if (!found && DynamicCast<MrFdpfPropagationLossModel>(model))
        {
            found = DynamicCast<MrFdpfPropagationLossModel>(model);
        }
        else if (!fading || !allowFading)
        {
            RefuseSecondLoss(*model);
        }
    }
    return found;
}

template <typename Phy>
Ptr<AntennaModel>
GetAntenna(const Ptr<Phy>& phy)
{
#if MR_FDPF_PHY_HAS_GET_ANTENNA
    return DynamicCast<AntennaModel>(phy->GetAntenna());
#else
    return phy->GetRxAntenna();
#endif
}

Ptr<AntennaModel>
FindPhyAntenna(const Ptr<NetDevice>& device)
{
    if (const auto wifi = DynamicCast<WifiNetDevice>(device))
    {
        const auto phy = DynamicCast<SpectrumWifiPhy>(wifi->GetPhy());
        return phy ? GetAntenna(phy) : nullptr;
    }
    if (const auto cell = DynamicCast<LteEnbNetDevice>(device))
    {
        return GetAntenna(cell->GetPhy()->GetDownlinkSpectrumPhy());
    }
    const auto user = DynamicCast<LteUeNetDevice>(device);
    return user ? GetAntenna(user->GetPhy()->GetDownlinkSpectrumPhy()) : nullptr;
}

/// Notes whether the channel will apply a node's pattern by itself, so that it counts once.
void
ReconcilePatterns(const Ptr<NetDevice>& device)
{
    const auto own = device->GetNode()->GetObject<MrFdpfNodeAntenna>();
    const Ptr<AntennaModel> onPhy = FindPhyAntenna(device);
    if (!own || !onPhy || (!own->GetPattern() && !own->GetArray()))
    {
        return;
    }
    bool same = !own->GetArray();
    bool flat = true;
    for (int degrees = 0; degrees < 360; degrees += 5)
    {
        const Angles angles(DegreesToRadians(degrees), M_PI / 2);
        flat = flat && onPhy->GetGainDb(angles) == 0;
        same = same && onPhy->GetGainDb(angles) == own->GetPattern()->GetGainDb(angles);
    }
    if (!same && !flat)
    {
        NS_FATAL_ERROR("mr-fdpf: node " << device->GetNode()->GetId()
                                        << " has one antenna on its PHY and another in "
                                           "MrFdpfNodeAntenna, which would count a gain twice");
    }
    own->SetAttribute("AlsoOnPhy", BooleanValue(same));
}

NodeContainer
EnrolNodes(const ns3::Channel& channel)
{
    NodeContainer nodes;
    std::set<uint32_t> ids;
    for (size_t i = 0; i < channel.GetNDevices(); ++i)
    {
        const Ptr<NetDevice> device = channel.GetDevice(i);
        if (device && device->GetNode() && ids.insert(device->GetNode()->GetId()).second)
        {
            ReconcilePatterns(device);
            nodes.Add(device->GetNode());
        }
    }
    return nodes;
}

/// Wi-Fi tells no loss model its frequency, so a default channel in another band would go unseen.
void
CheckWifiBand(const ns3::Channel& channel, double frequency)
{
    constexpr double SAME_BAND = 0.15;
    for (size_t i = 0; i < channel.GetNDevices() && frequency > 0; ++i)
    {
        const auto device = DynamicCast<WifiNetDevice>(channel.GetDevice(i));
        const double used = device ? 1e6 * device->GetPhy()->GetFrequency() : frequency;
        if (used > 0 && std::abs(used / frequency - 1) > SAME_BAND)
        {
            NS_FATAL_ERROR("mr-fdpf: a Wi-Fi device is on "
                           << FormatQuantity(used, "Hz") << " but Frequency is "
                           << FormatQuantity(frequency, "Hz")
                           << "; change Frequency or the PHY's ChannelSettings");
        }
    }
}

void
PrepareScalar(const ns3::Channel& channel, const Ptr<PropagationLossModel>& chain)
{
    if (const auto model = FindOnlyPathLoss(chain, true))
    {
        CheckWifiBand(channel, model->GetChannelModel()->GetSettings().frequency);
        model->GetChannelModel()->Precompute(EnrolNodes(channel), false);
    }
}

Ptr<MrFdpfSpectrumPropagationLossModel>
FindOnlySpectrumLoss(SpectrumChannel& channel, bool normalized)
{
    const Ptr<SpectrumPropagationLossModel> first = channel.GetSpectrumPropagationLossModel();
    auto model = DynamicCast<MrFdpfSpectrumPropagationLossModel>(first);
    BooleanValue isNormalized;
    if (model)
    {
        model->GetAttribute("Normalized", isNormalized);
    }
    if (!model || isNormalized.Get() != normalized)
    {
        RefuseSecondLoss(*first);
    }
    return model;
}

void
PrepareFaded(const MrFdpfSpectrumPropagationLossModel& model, const NodeContainer& nodes)
{
    UintegerValue antennas;
    model.GetAttribute("Antennas", antennas);
    model.GetChannelModel()->PrecomputeArrays(nodes, true, antennas.Get());
}

} // namespace

void
PrepareYansChannel(const Ptr<YansWifiChannel>& channel)
{
    PointerValue chain;
    channel->GetAttribute("PropagationLossModel", chain);
    PrepareScalar(*channel, chain.Get<PropagationLossModel>());
}

void
PrepareSpectrumChannel(const Ptr<SpectrumChannel>& channel, bool faded)
{
    const bool hasSpectrumLoss = faded || channel->GetSpectrumPropagationLossModel();
    const auto fading = hasSpectrumLoss ? FindOnlySpectrumLoss(*channel, true) : nullptr;
    if (!fading)
    {
        PrepareScalar(*channel, channel->GetPropagationLossModel());
        return;
    }
    FindOnlyPathLoss(channel->GetPropagationLossModel(), false);
    PrepareFaded(*fading, EnrolNodes(*channel));
}

void
PrepareLteChannels(const Ptr<LteHelper>& lte, bool faded)
{
    // A PHY joins its channel only when it tunes in, so the nodes are found by their devices.
    NodeContainer nodes;
    bool hasUsers = false;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNDevices(); ++i)
        {
            if (DynamicCast<LteNetDevice>((*node)->GetDevice(i)))
            {
                ReconcilePatterns((*node)->GetDevice(i));
                hasUsers = hasUsers || DynamicCast<LteUeNetDevice>((*node)->GetDevice(i));
                nodes.Add(*node);
                break;
            }
        }
    }
    std::optional<ProgressBar> bar;
    for (const auto& channel : {lte->GetDownlinkSpectrumChannel(), lte->GetUplinkSpectrumChannel()})
    {
        if (!channel || nodes.GetN() == 0)
        {
            continue;
        }
        const auto scalar = FindOnlyPathLoss(channel->GetPropagationLossModel(), true);
        if (faded && scalar)
        {
            RefuseSecondLoss(*scalar);
        }
        const auto fading = faded ? FindOnlySpectrumLoss(*channel, false) : nullptr;
        // Cells do not hear each other, and a radio map needs none of their links.
        if ((!fading && !scalar) || !hasUsers)
        {
            continue;
        }
        const Ptr<MrFdpfChannelModel> model =
            fading ? fading->GetChannelModel() : scalar->GetChannelModel();
        if (!bar)
        {
            bar.emplace("the links of LTE", model->GetSettings().showProgress, 0).ExpectParts(2);
        }
        if (fading)
        {
            PrepareFaded(*fading, nodes);
        }
        else
        {
            model->Precompute(nodes, false);
        }
    }
    if (bar)
    {
        bar->Update(1);
    }
}

} // namespace mrfdpf
