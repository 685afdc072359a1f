#include "link-set-up.h"

#include "antenna-adapter.h"
#include "channel/channel.h"
#include "radio.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/node.h"

#include <set>

namespace mrfdpf
{

namespace
{

using namespace ns3;

std::vector<End>
GetEnds(const NodeContainer& nodes, double frequency, uint32_t elements)
{
    std::vector<End> ends;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        if (const Ptr<MobilityModel> mobility = (*node)->GetObject<MobilityModel>())
        {
            const NodePlace place(*mobility);
            ends.push_back(elements == 0 ? place.end.position
                                         : MakeEnds(place, place, frequency, elements).first);
        }
    }
    return ends;
}

using NodeCarriers = std::vector<std::pair<Ptr<Node>, Tuning>>;

NodeCarriers
ListCarriers(const NodeContainer& nodes, const ns3::Channel* medium)
{
    NodeCarriers carriers;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        for (const auto& radio : ListRadios(**node))
        {
            if (radio->MayBeOn(medium) && radio->GetCarrier())
            {
                carriers.emplace_back(*node, radio->GetCarrier());
            }
        }
    }
    return carriers;
}

/// @return whether all links on a carrier are solved on a wider one
bool
IsAloneInWiderBand(const Tuning& carrier, const NodeCarriers& carriers)
{
    const auto count = [&](const auto& holds) {
        return std::count_if(carriers.begin(), carriers.end(), holds);
    };
    return count([&](const auto& each) { return each.second == carrier; }) == 1 &&
           count([&](const auto& each) { return each.second.Contains(carrier); }) > 1;
}

NodeContainer
ListHearers(const Tuning& carrier, const NodeCarriers& carriers)
{
    NodeContainer hearers;
    for (const auto& [node, own] : carriers)
    {
        if (own.Overlaps(carrier, WIFI_SKIRTS) &&
            (hearers.GetN() == 0 || hearers.Get(hearers.GetN() - 1) != node))
        {
            hearers.Add(node);
        }
    }
    return hearers;
}

} // namespace

void
ExpectAllNodes(Channel& channel)
{
    const std::vector<End> ends = GetEnds(NodeContainer::GetGlobal(), 0, 0);
    if (!channel.Expects(ends))
    {
        channel.Expect(ends);
    }
}

void
SolveLinks(Channel& channel, const NodeContainer& nodes, uint32_t elements)
{
    // A model that will walk may not have set off yet, so its velocity does not tell.
    const auto walkers = std::count_if(nodes.Begin(), nodes.End(), [](const Ptr<Node>& node) {
        const Ptr<MobilityModel> mobility = node->GetObject<MobilityModel>();
        return mobility &&
               mobility->GetInstanceTypeId() != ConstantPositionMobilityModel::GetTypeId();
    });
    channel.Precompute(GetEnds(nodes, channel.GetSettings().frequency, elements),
                       elements > 0,
                       walkers);
}

void
SolveLinks(const MrFdpfChannelModel& model,
           const NodeContainer& nodes,
           const ns3::Channel* medium,
           uint32_t elements)
{
    const NodeCarriers carriers = ListCarriers(nodes, medium);
    const double given = model.GetSettings().frequency;
    if (carriers.empty() && given > 0)
    {
        SolveLinks(*model.GetChannel(), nodes, elements);
    }
    std::set<const Channel*> solved;
    for (const auto& [node, carrier] : carriers)
    {
        if (IsAloneInWiderBand(carrier, carriers))
        {
            continue;
        }
        Channel& channel = *model.GetChannelFor(carrier.frequency, carrier.bandwidth);
        if (solved.insert(&channel).second)
        {
            const bool isGiven = channel.GetSettings().frequency == given;
            SolveLinks(channel, isGiven ? nodes : ListHearers(carrier, carriers), elements);
        }
    }
}

} // namespace mrfdpf
