#include "counted-gain.h"

#include "base/units.h"

#include "ns3/node.h"

namespace mrfdpf
{

namespace
{

using namespace ns3;

[[noreturn]] void
RefuseAntennas(const NodePlace& place, const std::string& cause)
{
    const Ptr<Node> node = FindNode(place.mobility);
    throw InputError(Concat(node ? Concat("node ", node->GetId()) : "a node", ' ', cause));
}

bool
HasPattern(const NodePlace& place)
{
    return place.antenna && (place.antenna->GetPattern() || place.antenna->GetArray());
}

/// @param onPhys the antenna of each PHY that may be meant; none leaves it to AlsoOnPhy
double
FindCountedPattern(const NodePlace& place,
                   const NodePlace& peer,
                   const std::vector<Ptr<AntennaModel>>& onPhys)
{
    constexpr double LOWEST_DB = -1000;
    constexpr double ROUNDING_DB = 1e-6;
    const Angles angles = FindAngles(place.end.position, peer.end.position);
    const auto getDb = [&](const Ptr<AntennaModel>& antenna) {
        return antenna ? std::max(antenna->GetGainDb(angles), LOWEST_DB) : 0;
    };
    const double ownDb = place.antenna->GetArray() ? 0 : getDb(place.antenna->GetPattern());
    if (onPhys.empty())
    {
        return place.antenna->IsAlsoOnPhy() ? FromDb(ownDb) : 1;
    }
    const double appliedDb = getDb(onPhys[0]);
    if (std::any_of(onPhys.begin(), onPhys.end(), [&](const auto& antenna) {
            return std::abs(getDb(antenna) - appliedDb) > ROUNDING_DB;
        }))
    {
        RefuseAntennas(place,
                       "has PHYs with different antennas in one band, and ns-3 does not tell which "
                       "receives; give its pattern to all of them or to none");
    }
    if (appliedDb != 0 && std::abs(appliedDb - ownDb) > ROUNDING_DB)
    {
        RefuseAntennas(place,
                       "has one antenna on its PHY and another in MrFdpfNodeAntenna, which would "
                       "count a gain twice");
    }
    return FromDb(appliedDb);
}

} // namespace

double
FindCountedPatterns(const NodePlace& from, const NodePlace& to, const Transmission& signal)
{
    double gain = 1;
    if (HasPattern(from))
    {
        gain *= FindCountedPattern(from, to, std::vector(signal.channel ? 1 : 0, signal.antenna));
    }
    if (HasPattern(to))
    {
        std::vector<Ptr<AntennaModel>> onPhys;
        for (const auto& radio : signal.channel ? FindReceivers(to.mobility, signal) : Radios{})
        {
            onPhys.push_back(radio->GetAntenna());
        }
        gain *= FindCountedPattern(to, from, onPhys);
    }
    return gain;
}

double
FindCountedElements(const NodePlace& to, const Transmission& signal)
{
    const Radios radios = signal.channel ? FindReceivers(to.mobility, signal) : Radios{};
    const double count = radios.empty() ? 1 : radios[0]->CountOwnAntennas();
    if (std::any_of(radios.begin(), radios.end(), [&](const auto& radio) {
            return radio->CountOwnAntennas() != count;
        }))
    {
        RefuseAntennas(to,
                       "has PHYs with different numbers of antennas in one band, and ns-3 does not "
                       "tell which receives; give each PHY its own node");
    }
    return count;
}

} // namespace mrfdpf
