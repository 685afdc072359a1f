// Small stock Wi-Fi networks, and what their receivers report.
#ifndef MR_FDPF_TEST_STOCK_WIFI_H
#define MR_FDPF_TEST_STOCK_WIFI_H

#include "common.h"

#include "ns3/friis-spectrum-propagation-loss.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/spectrum-wifi-phy.h"
#include "ns3/wifi-net-device.h"
#include "ns3/yans-wifi-helper.h"

namespace stock
{

struct WifiChannel
{
    const char* settings;
    double hertz;
};

constexpr WifiChannel AT_2_4{"{6, 20, BAND_2_4GHZ, 0}", 2.437e9};
constexpr WifiChannel AT_5{"{36, 20, BAND_5GHZ, 0}", 5.18e9};
constexpr WifiChannel AT_6{"{1, 20, BAND_6GHZ, 0}", 5.945e9}; // Where ns-3.37 puts it
constexpr double WIFI_DBM = 20;

inline Ptr<SpectrumChannel>
StockFriisChannel()
{
    const auto channel = CreateObject<MultiModelSpectrumChannel>();
    channel->AddSpectrumPropagationLossModel(CreateObject<FriisSpectrumPropagationLossModel>());
    return channel;
}

inline void
SetAntennas(WifiPhyHelper& phy, int antennas, int streams)
{
    phy.Set("Antennas", UintegerValue(antennas));
    phy.Set("MaxSupportedTxSpatialStreams", UintegerValue(streams));
    phy.Set("MaxSupportedRxSpatialStreams", UintegerValue(streams));
}

inline Ptr<WifiNetDevice>
InstallWifi(WifiPhyHelper& phy,
            const Ptr<Node>& node,
            WifiStandard standard = WIFI_STANDARD_80211ax,
            const std::string& role = "ns3::AdhocWifiMac",
            const std::string& mode = "HeMcs0")
{
    phy.Set("TxPowerStart", DoubleValue(WIFI_DBM));
    phy.Set("TxPowerEnd", DoubleValue(WIFI_DBM));
    WifiHelper wifi;
    wifi.SetStandard(standard);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", StringValue(mode));
    WifiMacHelper mac;
    mac.SetType(role);
    return DynamicCast<WifiNetDevice>(wifi.Install(phy, mac, node).Get(0));
}

/// Of the last frame that a PHY decoded; not a number before the first.
struct Reading
{
    double gainDb{NAN};
    double snrDb{NAN};
};

/// \param streams frames with another number are left out
inline void
Listen(const Ptr<WifiPhy>& phy, Reading& reading, int streams = 1)
{
    phy->TraceConnectWithoutContext(
        "MonitorSnifferRx",
        On<Ptr<const Packet>, uint16_t, WifiTxVector, MpduInfo, SignalNoiseDbm, uint16_t>(
            [&reading, streams](auto, auto, auto vector, auto, auto dbm, auto) {
                if (vector.GetNss() == streams)
                {
                    reading = {dbm.signal - WIFI_DBM, dbm.signal - dbm.noise};
                }
            }));
}

inline void
SendAfter(double seconds, const Ptr<NetDevice>& from, const Address& to)
{
    Simulator::Schedule(Seconds(seconds), [=] { from->Send(Create<Packet>(200), to, 0x800); });
}

/// The SNR of unicast frames with `streams`, where both the PHYs and the nodes have the antennas.
inline double
MeasureStreamSnrDb(const Ptr<SpectrumChannel>& channel,
                   const WifiChannel& tuning,
                   WifiStandard standard,
                   const std::string& mode,
                   std::array<int, 2> antennas,
                   int streams)
{
    SpectrumWifiPhyHelper phy;
    phy.SetChannel(channel);
    phy.Set("ChannelSettings", StringValue(tuning.settings));
    std::array<Ptr<WifiNetDevice>, 2> ends;
    for (const int i : {0, 1})
    {
        const Ptr<Node> node = NodeAt(i == 0 ? WEST : EAST);
        SetAntennas(phy, antennas[i], streams);
        MrFdpfHelper::SetAntennas(node, antennas[i]);
        ends[i] = InstallWifi(phy, node, standard, "ns3::AdhocWifiMac", mode);
    }
    Reading reading;
    Listen(ends[1]->GetPhy(), reading, streams);
    SendAfter(0.001, ends[0], ends[1]->GetAddress());
    RunFor(0.02);
    return reading.snrDb;
}

struct Link
{
    WifiChannel tuning;
    Ptr<SpectrumChannel> channel;
};

/// What a multi-link station at EAST hears, on each link, of an access point at WEST.
inline Values
MeasureLinks(const std::vector<Link>& links, double Reading::*what, int antennas = 1)
{
    SpectrumWifiPhyHelper phy(links.size());
    for (size_t i = 0; i < links.size(); ++i)
    {
        phy.SetChannel(i, links[i].channel);
        phy.Set(i, "ChannelSettings", StringValue(links[i].tuning.settings));
    }
    SetAntennas(phy, antennas, 1);
    const auto point = InstallWifi(phy, NodeAt(WEST), WIFI_STANDARD_80211be, "ns3::ApWifiMac");
    const auto station = InstallWifi(phy, NodeAt(EAST), WIFI_STANDARD_80211be, "ns3::StaWifiMac");
    if (antennas > 1)
    {
        MrFdpfHelper::SetAntennas(point->GetNode(), antennas);
        MrFdpfHelper::SetAntennas(station->GetNode(), antennas);
    }
    std::vector<Reading> readings(links.size());
    for (size_t i = 0; i < links.size(); ++i)
    {
        Listen(station->GetPhy(i), readings[i]);
    }
    RunFor(0.11); // One beacon on each link
    Values values;
    for (const Reading& reading : readings)
    {
        values.push_back(reading.*what);
    }
    return values;
}

} // namespace stock

#endif
