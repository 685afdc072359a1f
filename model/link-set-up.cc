#include "link-set-up.h"

#include "airwaves.h"
#include "antenna-adapter.h"
#include "channel/channel.h"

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

/// A model that will walk may not have set off yet, so its velocity does not tell.
bool
MayWalk(const Ptr<MobilityModel>& mobility)
{
    return mobility && mobility->GetInstanceTypeId() != ConstantPositionMobilityModel::GetTypeId();
}

void
SolveArrays(Channel& channel, const Radios& radios, ListCompanions companions)
{
    const Settings& settings = channel.GetSettings();
    std::vector<End> arrays;
    std::vector<End> others;
    std::set<std::pair<const MobilityModel*, double>> listed;
    const auto add = [&](std::vector<End>& ends, const End& end, const Radio& radio) {
        const bool isNew =
            listed.emplace(PeekPointer(radio.GetMobility()), end.GetAntennaId()).second;
        if (isNew)
        {
            ends.push_back(end);
        }
        return isNew;
    };
    size_t walkers = 0;
    for (const auto& radio : radios)
    {
        const End place = ToEnd(*radio->GetMobility());
        const PhasedArrayModel& array = *radio->GetArray();
        add(arrays, WithArray(place, array, place.position, settings.frequency), *radio);
        walkers += add(others, place, *radio) && MayWalk(radio->GetMobility()) ? 1 : 0;
        for (const End& end : companions ? companions(place, array, settings) : std::vector<End>{})
        {
            add(others, end, *radio);
        }
    }
    channel.Precompute(std::move(arrays), true, walkers, std::move(others));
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
    // Bare places must not displace the arrays whose links have been solved.
    const std::vector<End>& known = channel.GetExpected();
    if (!channel.Expects(ends) && std::none_of(known.begin(), known.end(), [](const End& end) {
            return end.antenna != nullptr;
        }))
    {
        channel.Expect(ends);
    }
}

void
SolveLinks(Channel& channel, const NodeContainer& nodes, uint32_t elements)
{
    const auto walkers = std::count_if(nodes.Begin(), nodes.End(), [](const Ptr<Node>& node) {
        return MayWalk(node->GetObject<MobilityModel>());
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

bool
SolveArrayLinks(const MrFdpfChannelModel& model,
                const ns3::Channel* medium,
                ListCompanions companions)
{
    // A user of 5G has no band until it finds a cell.
    Radios untuned;
    std::vector<std::pair<Channel*, Radios>> bands;
    const Settings& given = model.GetSettings();
    if (given.frequency > 0)
    {
        bands.push_back({model.GetChannel().get(), {}});
    }
    for (const auto& radio : ListAllRadios())
    {
        if (!radio->GetArray() || !radio->GetMobility() || !radio->MayBeOn(medium))
        {
            continue;
        }
        const Tuning carrier = radio->GetCarrier();
        if (!carrier)
        {
            untuned.push_back(radio);
        }
        else if (given.frequency == 0 || IsNearSetBand(given, carrier.frequency))
        {
            Channel* channel = model.GetChannelFor(carrier.frequency, carrier.bandwidth).get();
            const auto band = std::find_if(bands.begin(), bands.end(), [=](const auto& each) {
                return each.first == channel;
            });
            (band == bands.end() ? bands.emplace_back(channel, Radios{}) : *band)
                .second.push_back(radio);
        }
    }
    bool hasAny = false;
    for (auto& [channel, radios] : bands)
    {
        radios.insert(radios.end(), untuned.begin(), untuned.end());
        if (!radios.empty())
        {
            SolveArrays(*channel, radios, companions);
            hasAny = true;
        }
    }
    return hasAny;
}

} // namespace mrfdpf
