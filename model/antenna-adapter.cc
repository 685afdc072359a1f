#include "antenna-adapter.h"

#include "airwaves.h"
#include "base/lru-cache.h"
#include "base/units.h"

#include "ns3/mr-fdpf-ns3-version.h"
#include "ns3/node.h"

namespace mrfdpf
{
namespace
{

using ns3::Angles;
using FieldPattern = std::function<Polarization(const Angles&, int polarization)>;

/// Antennas get copied and turned, so they are known by their geometry and some probes of the
/// field.
End
WithElements(End end,
             const std::vector<Antenna::Element>& elements,
             const FieldPattern& field,
             const Position& peer)
{
    constexpr int PROBES = 24;
    constexpr double CACHE_BYTES = 8e6;
    static LruCache<NumberKey<1>, std::shared_ptr<const Antenna>> known(CACHE_BYTES);
    std::vector<double> marks;
    int polarizations = 1;
    for (const auto& [offset, polarization] : elements)
    {
        marks.insert(marks.end(), {offset.x, offset.y, offset.z, 1.0 * polarization});
        polarizations = std::max(polarizations, polarization + 1);
    }
    for (int i = 0; i < PROBES; ++i)
    {
        const Polarization probe =
            field({2 * PI * (i + 0.3) / PROBES, PI / 2 + 0.1 * (i % 3 - 1)}, 0);
        marks.insert(marks.end(), probe.begin(), probe.end());
    }
    const double id = MakeId(marks);
    const std::shared_ptr<const Antenna>* antenna = known.Find({id});
    if (!antenna)
    {
        const auto inSpace = [&](double azimuth, double inclination, int polarization) {
            return field({azimuth, inclination}, polarization);
        };
        constexpr size_t PATTERN_BYTES = 24576;
        antenna = &known.Insert({id},
                                std::make_shared<Antenna>(elements, inSpace),
                                PATTERN_BYTES + 2 * marks.size() * sizeof(double));
    }
    end.antenna = *antenna;
    for (int polarization = 0; polarization < polarizations; ++polarization)
    {
        end.towardsPeer.push_back(field(FindAngles(end.position, peer), polarization));
    }
    return end;
}

FieldPattern
GetFieldPattern(const ns3::PhasedArrayModel& array)
{
    return [&array](const Angles& angles, [[maybe_unused]] int polarization) {
#if MR_FDPF_HAS_PORTS
        const auto [phi, theta] = array.GetElementFieldPattern(angles, polarization);
#else
        const auto [phi, theta] = array.GetElementFieldPattern(angles);
#endif
        return Polarization{theta, phi};
    };
}

End
MakeNodeEnd(const NodePlace& place, const Position& peer, double frequency, size_t elements)
{
    const End& end = place.end;
    const ns3::Ptr<ns3::MrFdpfNodeAntenna>& own = place.antenna;
    if (own && own->GetArray())
    {
        return elements == 0 ? WithElements(end, {{}}, GetFieldPattern(*own->GetArray()), peer)
                             : WithArray(end, *own->GetArray(), peer, frequency);
    }
    const ns3::Ptr<ns3::AntennaModel> pattern = own ? own->GetPattern() : nullptr;
    const size_t count = elements > 0 && own && own->GetCount() > 0 ? own->GetCount()
                                                                    : std::max<size_t>(elements, 1);
    if (!pattern && count == 1)
    {
        return end;
    }
    const auto gain = [&](const Angles& angles) {
        return pattern ? FromDb(pattern->GetGainDb(angles)) : 1;
    };
    return WithElements(
        end,
        Antenna::LineUp(count, frequency),
        [&](const Angles& angles, int) {
            return Polarization{std::sqrt(gain(angles)), 0};
        },
        peer);
}

} // namespace

Angles
FindAngles(const Position& from, const Position& to)
{
    const Point line = to.InPlan() - from.InPlan();
    return {std::atan2(line.y, line.x),
            from == to ? PI / 2 : std::atan2(line.GetLength(), to.z - from.z)};
}

End
WithArray(End end, const ns3::PhasedArrayModel& array, const Position& peer, double frequency)
{
#if MR_FDPF_HAS_PORTS
    std::vector<Antenna::Element> elements(array.GetNumElems());
#else
    std::vector<Antenna::Element> elements(array.GetNumberOfElements());
#endif
    const double wavelength = SPEED_OF_LIGHT / frequency;
    for (size_t i = 0; i < elements.size(); ++i)
    {
        const ns3::Vector at = array.GetElementLocation(i);
        elements[i].offset = {at.x * wavelength, at.y * wavelength, at.z * wavelength};
#if MR_FDPF_HAS_PORTS
        elements[i].polarization = array.GetElemPol(i);
#endif
    }
    return WithElements(std::move(end), elements, GetFieldPattern(array), peer);
}

std::pair<End, End>
MakeArrayEnds(const ns3::Vector& tx,
              const ns3::PhasedArrayModel& txArray,
              const ns3::Vector& rx,
              const ns3::PhasedArrayModel& rxArray,
              double frequency)
{
    return {WithArray(ToPosition(tx), txArray, ToPosition(rx), frequency),
            WithArray(ToPosition(rx), rxArray, ToPosition(tx), frequency)};
}

NodePlace::NodePlace(const ns3::MobilityModel& model)
    : mobility(model),
      end(ToEnd(model)),
      antenna(ns3::MrFdpfNodeAntenna::Find(model))
{
    // A PHY may have a mobility model of its own, which is not aggregated to its node.
    if (!antenna && ns3::MrFdpfNodeAntenna::IsInUse() && !model.GetObject<ns3::Node>())
    {
        const ns3::Ptr<ns3::Node> node = FindNode(model);
        antenna = node ? ns3::MrFdpfNodeAntenna::Find(*node) : nullptr;
    }
}

std::pair<End, End>
MakeEnds(const NodePlace& a, const NodePlace& b, double frequency, size_t elements)
{
    std::pair ends(MakeNodeEnd(a, b.end.position, frequency, elements),
                   MakeNodeEnd(b, a.end.position, frequency, elements));
    if (elements > 0)
    {
        MarkProbe(a, b, ends.first, ends.second);
    }
    return ends;
}

void
MarkProbe(const NodePlace& a, const NodePlace& b, End& atA, End& atB)
{
    const auto hasNode = [](const NodePlace& place) {
        return PeekPointer(place.mobility.GetObject<ns3::Node>()) != nullptr;
    };
    if (hasNode(a) != hasNode(b))
    {
        (hasNode(a) ? atB : atA).isMoving = true;
    }
}

} // namespace mrfdpf
