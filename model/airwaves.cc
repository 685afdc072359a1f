#include "airwaves.h"

#include "adapters.h"
#include "base/mr-fdpf-settings.h"
#include "base/units.h"
#include "channel-models.h"
#include "mr-fdpf-node-antenna.h"

#include "ns3/channel-list.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

#include <deque>
#include <unordered_map>
#include <utility>

namespace mrfdpf
{

namespace
{

using namespace ns3;

struct SentSignal
{
    Transmission transmission;
    const SpectrumPhy* phy;
    uint64_t event; ///< The one that sent it
    EventId marker; ///< Scheduled just before its arrivals
};

/// All that stands at one mobility model.
struct Station
{
    Ptr<const MobilityModel> place; ///< Keeps the key from being used again
    Ptr<Node> node;
    uint32_t devices{0};
    Radios radios;
    std::vector<Time> seenFrames; ///< The end of each radio's last frame that a model was asked of
    const Radio* lastSender{nullptr};
    std::deque<SentSignal> sent; ///< The newest first
};

struct Simulation
{
    size_t watchedChannels{0};
    std::unordered_map<const MobilityModel*, Station> stations;
    std::map<const SpectrumPhy*, std::shared_ptr<const Radio>> metReceivers;
    std::optional<uint64_t> searchedInEvent; ///< When PHYs were last asked for their places
};

/// Not destroyed at exit, when ns-3's own statics may be gone.
Simulation* g_simulation = nullptr;

Simulation&
GetSimulation()
{
    if (!g_simulation)
    {
        g_simulation = new Simulation;
        Simulator::ScheduleDestroy(+[] { delete std::exchange(g_simulation, nullptr); });
    }
    return *g_simulation;
}

Station&
GetStation(const MobilityModel& place, const Ptr<Node>& node)
{
    Station& station = GetSimulation().stations[&place];
    station.place = &place;
    station.node = station.node ? station.node : node;
    if (station.node && station.node->GetNDevices() != station.devices)
    {
        station.devices = station.node->GetNDevices();
        station.radios = ListRadios(*station.node);
        station.seenFrames.resize(station.radios.size());
        station.lastSender = nullptr;
    }
    return station;
}

/// @return null for a place that has no node and has sent nothing
Station*
FindStation(const MobilityModel& place)
{
    if (GetSimulation().stations.count(&place) > 0)
    {
        return &GetStation(place, nullptr);
    }
    const Ptr<Node> node = place.GetObject<Node>();
    return node ? &GetStation(place, node) : nullptr;
}

void
NoteSignal(SpectrumChannel* channel,
           Ptr<SpectrumSignalParameters> signal) // NOLINT(performance-unnecessary-value-param)
{
    constexpr size_t MOST_IN_FLIGHT = 16;
    const Ptr<MobilityModel> place = signal->txPhy->GetMobility();
    if (!place)
    {
        return;
    }
    const Ptr<NetDevice> device = signal->txPhy->GetDevice();
    Station& station = GetStation(*place, device ? device->GetNode() : place->GetObject<Node>());
    Transmission sent{channel, {}, signal->txAntenna};
    // A Wi-Fi frame may be narrower than its channel.
    const Tuning middle{FindExtent(*signal->psd->GetSpectrumModel()).frequency, 0};
    for (const auto& radio : station.radios)
    {
        if (radio->IsWifi() && radio->GetDevice() == device && radio->GetChannel() == channel &&
            radio->GetCarrier().Contains(middle))
        {
            sent.tuning = radio->GetCarrier();
            sent.isWifi = true;
        }
    }
    if (!sent.tuning)
    {
        sent.tuning = FindTuning(*signal->psd, PeekPointer(signal->txPhy));
    }
    if (FindScalarModel(*channel))
    {
        sent.normalized = PeekPointer(FindFadingModel(*channel));
    }
    station.sent.push_front(
        {sent, PeekPointer(signal->txPhy), Simulator::GetEventCount(), Simulator::ScheduleNow(+[] {
         })});
    if (station.sent.size() > MOST_IN_FLIGHT)
    {
        station.sent.pop_back();
    }
}

/// A scalar model has answered by now, so a pattern that it could not know of stops the run.
void
NoteReceiver(SpectrumChannel* channel,
             Ptr<const SpectrumPhy> /* sender */, // NOLINT(performance-unnecessary-value-param)
             Ptr<const SpectrumPhy> phy,          // NOLINT(performance-unnecessary-value-param)
             double /* loss */)
{
    if (!MrFdpfNodeAntenna::IsInUse() || GetSimulation().metReceivers.count(PeekPointer(phy)) > 0)
    {
        return;
    }
    const MobilityModel& place = *phy->GetMobility();
    const auto own = MrFdpfNodeAntenna::Find(place);
    if (!own || !own->GetPattern() || !GetPhyAntenna(*phy))
    {
        return;
    }
    if (FindScalarModel(*channel) && !own->IsAlsoOnPhy() &&
        FindReceivers(place, {channel, {}, {}}).empty())
    {
        NS_FATAL_ERROR("mr-fdpf: a receiver that belongs to no device has an antenna beside its "
                       "node's pattern, which would count a gain twice; take it off the PHY, or "
                       "set MrFdpfNodeAntenna::AlsoOnPhy");
    }
    MeetReceiver(phy, *channel);
}

/**
 * A channel asks its models as it sends, or in an event for each arrival. Events are numbered as
 * they are scheduled, so an arrival belongs to the last signal whose marker has a lower number.
 */
template <typename Fits>
const Transmission*
FindSent(const Station& station, const Fits& fits)
{
    static const int64_t longestFlight = MilliSeconds(1).GetTimeStep();
    const auto now = static_cast<uint64_t>(Simulator::Now().GetTimeStep());
    for (const SentSignal& signal : station.sent)
    {
        if (now > signal.marker.GetTs() + longestFlight)
        {
            break;
        }
        const EventId markerNow(signal.marker.PeekEventImpl(), now, 0, signal.marker.GetUid());
        if ((signal.event == Simulator::GetEventCount() || Simulator::IsExpired(markerNow)) &&
            fits(signal))
        {
            return &signal.transmission;
        }
    }
    return nullptr;
}

/// Both directions of a link between a narrow and a wide Wi-Fi channel are solved on the wide one.
Transmission
Widen(Transmission signal, const MobilityModel& receiver)
{
    const Station* station = signal.isWifi ? FindStation(receiver) : nullptr;
    for (size_t i = 0; station && i < station->radios.size(); ++i)
    {
        const Radio& radio = *station->radios[i];
        if (radio.IsWifi() && radio.GetCarrier().Contains(signal.tuning) &&
            radio.GetChannel() == signal.channel)
        {
            signal.tuning = radio.GetCarrier();
        }
    }
    return signal;
}

/// Yans reports no signals, but asks its models as soon as a radio starts to send.
template <typename Serves>
const Radio*
FindSender(Station& from, const MobilityModel& receiver, const Serves& serves)
{
    const auto isServed = [&](const Radio& radio) {
        const ns3::Channel* channel = radio.GetChannel();
        return channel && serves(*channel);
    };
    if (from.radios.size() == 1)
    {
        return isServed(*from.radios[0]) ? from.radios[0].get() : nullptr;
    }
    const Radio* only = nullptr;
    bool isOnly = true;
    for (size_t i = 0; i < from.radios.size(); ++i)
    {
        const Radio& radio = *from.radios[i];
        if (!isServed(radio))
        {
            continue;
        }
        isOnly = isOnly && (!only || only->GetCarrier() == radio.GetCarrier());
        only = &radio;
        const Time end = radio.GetEndOfFrame();
        if (end.IsZero() || end == from.seenFrames[i])
        {
            continue;
        }
        // A frame that nobody hears is never asked of, and so stays unseen.
        const Radios hearers = FindReceivers(receiver, {radio.GetChannel(), {}, {}});
        if (std::any_of(hearers.begin(), hearers.end(), [&](const auto& hearer) {
                return hearer->GetCarrier().frequency == radio.GetCarrier().frequency;
            }))
        {
            from.seenFrames[i] = end;
            from.lastSender = &radio;
        }
    }
    if (isOnly)
    {
        return only;
    }
    const Radio* last = from.lastSender;
    return last && !last->GetEndOfFrame().IsZero() && isServed(*last) ? last : nullptr;
}

/// @param serves whether a channel has the model that is asked
template <typename Serves>
Transmission
FindServed(const MobilityModel& a, const MobilityModel& b, const Serves& serves)
{
    WatchChannels();
    Station* from = GetSimulation().watchedChannels > 0 ? FindStation(a) : nullptr;
    if (!from)
    {
        return {};
    }
    if (const Transmission* sent = FindSent(*from, [&](const SentSignal& signal) {
            return serves(*signal.transmission.channel);
        }))
    {
        return Widen(*sent, b);
    }
    const Radio* sender = FindSender(*from, b, serves);
    if (!sender)
    {
        return {};
    }
    return Widen(
        {sender->GetChannel(), sender->GetCarrier(), sender->GetAntenna(), sender->IsWifi()},
        b);
}

} // namespace

void
WatchChannels()
{
    for (size_t& next = GetSimulation().watchedChannels; next < ChannelList::GetNChannels(); ++next)
    {
        if (const auto channel = DynamicCast<SpectrumChannel>(ChannelList::GetChannel(next)))
        {
            channel->TraceConnectWithoutContext(
                "TxSigParams",
                MakeBoundCallback(&NoteSignal, PeekPointer(channel)));
            channel->TraceConnectWithoutContext(
                "PathLoss",
                MakeBoundCallback(&NoteReceiver, PeekPointer(channel)));
        }
    }
}

void
MeetReceiver(const Ptr<const SpectrumPhy>& phy, const ns3::Channel& channel)
{
    GetSimulation().metReceivers[PeekPointer(phy)] = MakeRadio(phy, &channel);
}

Transmission
FindTransmission(const MobilityModel& a, const MobilityModel& b, const PropagationLossModel* model)
{
    return FindServed(a, b, [=](const ns3::Channel& on) { return !model || HasModel(on, *model); });
}

Transmission
FindTransmission(const MobilityModel& a,
                 const MobilityModel& b,
                 const MatrixBasedChannelModel& model)
{
    return FindServed(a, b, [&](const ns3::Channel& on) { return MayHaveModel(on, model); });
}

Transmission
FindTransmission(const MobilityModel& a,
                 const MobilityModel& b,
                 [[maybe_unused]] const MrFdpfSignal& signal,
                 [[maybe_unused]] const Object& model)
{
#if MR_FDPF_SIGNALS_ARE_PARAMETERS
    if (!signal.txPhy)
    {
        return {};
    }
    const auto fits = [&](const SentSignal& sent) { return sent.phy == PeekPointer(signal.txPhy); };
#else
    const auto fits = [&](const SentSignal& sent) {
        return sent.event == Simulator::GetEventCount() &&
               PeekPointer(FindFadingModel(*sent.transmission.channel)) == &model;
    };
#endif
    WatchChannels();
    const Station* from = FindStation(a);
    const Transmission* sent = from ? FindSent(*from, fits) : nullptr;
    return sent ? Widen(*sent, b) : Transmission{};
}

Radios
FindReceivers(const MobilityModel& place, const Transmission& signal)
{
    Radios onChannel;
    const Ptr<Node> node = FindNode(place);
    for (const auto& radio : node ? GetStation(place, node).radios : Radios{})
    {
        if (radio->MayBeOn(signal.channel) && radio->GetBand())
        {
            onChannel.push_back(radio);
        }
    }
    if (onChannel.empty())
    {
        for (const auto& [phy, radio] : GetSimulation().metReceivers)
        {
            if (PeekPointer(radio->GetMobility()) == &place && radio->MayBeOn(signal.channel))
            {
                onChannel.push_back(radio);
            }
        }
    }
    for (const double skirts : {1.0, WIFI_SKIRTS})
    {
        Radios inBand;
        std::copy_if(
            onChannel.begin(),
            onChannel.end(),
            std::back_inserter(inBand),
            [&](const auto& radio) { return radio->GetBand().Overlaps(signal.tuning, skirts); });
        if (!inBand.empty())
        {
            return inBand;
        }
    }
    return onChannel;
}

Ptr<Node>
FindNode(const MobilityModel& place)
{
    const Station* station = FindStation(place);
    Simulation& simulation = GetSimulation();
    if ((!station || !station->node) && simulation.searchedInEvent != Simulator::GetEventCount())
    {
        simulation.searchedInEvent = Simulator::GetEventCount();
        for (const auto& radio : ListAllRadios())
        {
            if (radio->GetMobility() && radio->GetDevice())
            {
                GetStation(*radio->GetMobility(), radio->GetDevice()->GetNode());
            }
        }
        station = FindStation(place);
    }
    return station ? station->node : nullptr;
}

void
CheckSenderIsKnown(const MobilityModel& place)
{
    const Station* station = FindStation(place);
    if (station && station->devices > 0 && station->radios.empty())
    {
        throw InputError(Concat("the frequency is missing: no device of node ",
                                station->node->GetId(),
                                " is Wi-Fi or has a spectrum PHY; set ",
                                DescribeOption("Frequency")));
    }
}

Radios
ListAllRadios()
{
    Radios all;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        const Ptr<MobilityModel> place = (*node)->GetObject<MobilityModel>();
        const Radios own = place ? GetStation(*place, *node).radios : ListRadios(**node);
        all.insert(all.end(), own.begin(), own.end());
    }
    return all;
}

Tuning
FindOnlyCarrier()
{
    const auto refuse = [](const std::string& cause) {
        throw InputError(Concat("the frequency is missing: no signal asked for this answer, and ",
                                cause,
                                "; set ",
                                DescribeOption("Frequency"),
                                ", for example to 2.437e9"));
    };
    Tuning only;
    for (const auto& radio : ListAllRadios())
    {
        const Tuning carrier = radio->GetCarrier();
        if (!carrier || only.Contains(carrier))
        {
            continue;
        }
        if (only && !carrier.Contains(only))
        {
            refuse(Concat("radios are on both ",
                          FormatQuantity(only.frequency, "Hz"),
                          " and ",
                          FormatQuantity(carrier.frequency, "Hz")));
        }
        only = carrier;
    }
    if (!only)
    {
        refuse("no radio tells its carrier");
    }
    return only;
}

} // namespace mrfdpf
