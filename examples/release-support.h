#ifndef MR_FDPF_EXAMPLE_RELEASE_SUPPORT_H
#define MR_FDPF_EXAMPLE_RELEASE_SUPPORT_H

// One spelling for what ns-3's releases spell differently, for the examples and the tests.
// A script for a single release needs none of this.

#include "ns3/mr-fdpf-ns3-version.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-helper.h"
#include "ns3/wifi-phy.h"

#include <functional>
#include <optional>

namespace example
{

using namespace ns3;

/// \return a callback that runs a lambda, which Callback itself takes only from ns-3.37
template <typename Result, typename... Arguments, typename Lambda>
auto
ToCallback(const Lambda& lambda)
{
    struct Holder : SimpleRefCount<Holder>
    {
        Result Call(Arguments... arguments)
        {
            return function(arguments...);
        }

        std::function<Result(Arguments...)> function;
    };

    const auto holder = Create<Holder>();
    holder->function = lambda;
    return MakeCallback(&Holder::Call, holder);
}

/// Schedules a lambda, which Simulator itself takes only from ns-3.36.
inline void
RunAfter(const Time& delay, const std::function<void()>& work)
{
    Simulator::Schedule(
        delay,
        +[](const std::function<void()>& due) { due(); },
        work);
}

/// Channels up to 14 are at 2.4 GHz, and the others at 5 GHz.
struct WifiChannel
{
    std::string standard; ///< As in "802.11ax"
    int number;
    int megahertz{20};
};

/// \return a helper for the channel's standard, after tuning `phy` to the channel
inline WifiHelper
TuneWifi(WifiPhyHelper& phy, const WifiChannel& channel)
{
    const bool low = channel.number <= 14;
#if MR_FDPF_WIFI_HAS_CHANNEL_SETTINGS
    const WifiStandard n = WIFI_STANDARD_80211n;
    const WifiStandard ax = WIFI_STANDARD_80211ax;
    phy.Set("ChannelSettings",
            StringValue("{" + std::to_string(channel.number) + ", " +
                        std::to_string(channel.megahertz) +
                        (low ? ", BAND_2_4GHZ, 0}" : ", BAND_5GHZ, 0}")));
#else
    const WifiStandard n = low ? WIFI_STANDARD_80211n_2_4GHZ : WIFI_STANDARD_80211n_5GHZ;
    const WifiStandard ax = low ? WIFI_STANDARD_80211ax_2_4GHZ : WIFI_STANDARD_80211ax_5GHZ;
    phy.Set("ChannelNumber", UintegerValue(channel.number));
    phy.Set("ChannelWidth", UintegerValue(channel.megahertz));
#endif
    const std::map<std::string, WifiStandard> standards{{"802.11a", WIFI_STANDARD_80211a},
                                                        {"802.11g", WIFI_STANDARD_80211g},
                                                        {"802.11n", n},
                                                        {"802.11ac", WIFI_STANDARD_80211ac},
                                                        {"802.11ax", ax}};
    WifiHelper wifi;
    wifi.SetStandard(standards.at(channel.standard));
    return wifi;
}

#if MR_FDPF_WIFI_HAS_EHT_UNITS
constexpr auto SMALLEST_UNIT = RuType::RU_26_TONE;
#else
constexpr auto SMALLEST_UNIT = HeRu::RU_26_TONE;
#endif

/// \return which 26-tone resource unit of a downlink OFDMA frame is the station's, if one is
inline std::optional<size_t>
FindSmallestUnit(const WifiTxVector& frame, uint16_t station)
{
    if (!frame.IsDlMu())
    {
        return {};
    }
#if MR_FDPF_WIFI_HAS_EHT_UNITS
    const auto unit = std::get<HeRu::RuSpec>(frame.GetRu(station));
#else
    const auto unit = frame.GetRu(station);
#endif
    if (unit.GetRuType() != SMALLEST_UNIT)
    {
        return {};
    }
    return unit.GetIndex();
}

/// Calls `listener` with the transmit vector, the signal in dBm and the station of each frame
/// heard.
template <typename Listener>
void
SniffFrames(const Ptr<WifiPhy>& phy, const Listener& listener)
{
    phy->TraceConnectWithoutContext(
        "MonitorSnifferRx",
        ToCallback<void,
                   Ptr<const Packet>,
                   uint16_t,
                   WifiTxVector,
                   MpduInfo,
                   SignalNoiseDbm,
                   uint16_t>(
            [listener](auto, auto, const auto& frame, auto, auto levels, auto station) {
                listener(frame, levels.signal, station);
            }));
}

} // namespace example

#endif
