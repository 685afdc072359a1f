#include "channel-audit.h"

#include "adapters.h"
#include "base/progress-bar.h"
#include "channel-models.h"

#include "ns3/boolean.h"
#include "ns3/jakes-propagation-loss-model.h"
#include "ns3/mr-fdpf-spectrum-propagation-loss-model.h"
#include "ns3/node-list.h"
#include "ns3/spectrum-phy.h"
#include "ns3/uinteger.h"

#if MR_FDPF_HAS_LTE
#include "radio.h"

#include "ns3/component-carrier.h"
#include "ns3/lte-enb-net-device.h"
#include "ns3/lte-spectrum-value-helper.h"
#include "ns3/lte-ue-net-device.h"
#endif

#include <set>

namespace mrfdpf
{
namespace
{

using namespace ns3;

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

NodeContainer
ListNodes(const ns3::Channel& channel)
{
    NodeContainer nodes;
    std::set<uint32_t> ids;
    for (size_t i = 0; i < channel.GetNDevices(); ++i)
    {
        const Ptr<NetDevice> device = channel.GetDevice(i);
        if (device && device->GetNode() && ids.insert(device->GetNode()->GetId()).second)
        {
            nodes.Add(device->GetNode());
        }
    }
    return nodes;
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

uint32_t
CountElements(const MrFdpfSpectrumPropagationLossModel& model)
{
    UintegerValue antennas;
    model.GetAttribute("Antennas", antennas);
    return antennas.Get();
}

void
SolveLinksOn(const ns3::Channel& channel, const MrFdpfChannelUser& model, uint32_t elements)
{
    OrFatalError(
        [&] { SolveLinks(*model.GetChannelModel(), ListNodes(channel), &channel, elements); });
}

#if MR_FDPF_HAS_LTE
/// A PHY joins its channel only when it tunes in, so LTE is found by its devices.
struct LteNetwork
{
    LteNetwork()
    {
        for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
        {
            bool isLte = false;
            for (uint32_t i = 0; i < (*node)->GetNDevices(); ++i)
            {
                isLte = Add((*node)->GetDevice(i)) || isLte;
            }
            if (isLte)
            {
                nodes.Add(*node);
            }
        }
    }

    bool Add(const Ptr<NetDevice>& device)
    {
        const auto cell = DynamicCast<LteEnbNetDevice>(device);
        if (!cell)
        {
            const bool isUser = PeekPointer(DynamicCast<LteUeNetDevice>(device)) != nullptr;
            hasUsers = hasUsers || isUser;
            return isUser;
        }
        const auto tune = [](uint32_t earfcn, uint16_t blocks) {
            return FindExtent(*LteSpectrumValueHelper::GetSpectrumModel(earfcn, blocks));
        };
        for (const auto& [index, carrier] : cell->GetCcMap())
        {
            downlinks.push_back(tune(carrier->GetDlEarfcn(), carrier->GetDlBandwidth()));
            uplinks.push_back(tune(carrier->GetUlEarfcn(), carrier->GetUlBandwidth()));
        }
        return true;
    }

    NodeContainer nodes;
    std::vector<Tuning> downlinks;
    std::vector<Tuning> uplinks;
    bool hasUsers{false};
};
#endif

} // namespace

void
RefuseSecondLoss(const Object& model)
{
    NS_FATAL_ERROR("mr-fdpf: " << model.GetInstanceTypeId().GetName()
                               << " was added to an MR-FDPF channel, which would count a loss "
                                  "twice; remove it, or build the channel without MrFdpfHelper");
}

void
PrepareScalarChannel(const Ptr<ns3::Channel>& channel)
{
    if (const auto model = FindOnlyPathLoss(GetScalarChain(*channel), true))
    {
        SolveLinksOn(*channel, *model, 0);
    }
}

void
PrepareSpectrumChannel(const Ptr<SpectrumChannel>& channel, bool faded)
{
    if (!faded && !channel->GetSpectrumPropagationLossModel())
    {
        PrepareScalarChannel(channel);
        return;
    }
    const auto fading = FindOnlySpectrumLoss(*channel, true);
    FindOnlyPathLoss(channel->GetPropagationLossModel(), false);
    SolveLinksOn(*channel, *fading, CountElements(*fading));
}

void
PrepareArrayChannel(const Ptr<SpectrumChannel>& channel, ListCompanions companions)
{
    // ns-3 then asks that one, and no phased-array model.
    if (channel->GetSpectrumPropagationLossModel())
    {
        PrepareSpectrumChannel(channel, true);
        return;
    }
    const auto mean = FindOnlyPathLoss(GetScalarChain(*channel), true);
    if (mean && !OrFatalError([&] {
            return SolveArrayLinks(*mean->GetChannelModel(), PeekPointer(channel), companions);
        }))
    {
        SolveLinksOn(*channel, *mean, 0);
    }
}

#if MR_FDPF_HAS_LTE
void
PrepareLteChannels(const Ptr<LteHelper>& lte, bool faded)
{
    const LteNetwork network;
    std::vector<Channel*> bands;
    uint32_t elements = 0;
    bool showProgress = false;
    for (const auto& [channel, carriers] :
         {std::pair{lte->GetDownlinkSpectrumChannel(), &network.downlinks},
          {lte->GetUplinkSpectrumChannel(), &network.uplinks}})
    {
        if (!channel)
        {
            continue;
        }
        const auto fading = faded ? FindOnlySpectrumLoss(*channel, false) : nullptr;
        const auto scalar = FindOnlyPathLoss(channel->GetPropagationLossModel(), true);
        // Cells do not hear each other, and a radio map needs none of their links.
        if ((!fading && !scalar) || !network.hasUsers)
        {
            continue;
        }
        const MrFdpfChannelModel& model =
            fading ? *fading->GetChannelModel() : *scalar->GetChannelModel();
        elements = fading ? CountElements(*fading) : 0;
        showProgress = model.GetSettings().showProgress;
        for (const Tuning& carrier : *carriers)
        {
            Channel* band = OrFatalError(
                [&] { return model.GetChannelFor(carrier.frequency, carrier.bandwidth).get(); });
            if (std::count(bands.begin(), bands.end(), band) == 0)
            {
                bands.push_back(band);
            }
        }
    }
    if (bands.empty())
    {
        return;
    }
    ProgressBar bar("the links of LTE", showProgress, 0);
    bar.ExpectParts(static_cast<double>(bands.size()));
    for (Channel* band : bands)
    {
        OrFatalError([&] { SolveLinks(*band, network.nodes, elements); });
    }
    bar.Update(1);
}
#endif

} // namespace mrfdpf
