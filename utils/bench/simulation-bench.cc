#include "../examples/example-support.h"
#include "bench/bench.h"

#include "ns3/core-module.h"
#include "ns3/mobility-module.h"
#include "ns3/mr-fdpf-module.h"
#include "ns3/wifi-module.h"

#include <filesystem>
#include <iostream>
#include <unistd.h>

namespace mrfdpf
{
namespace
{

using namespace ns3;

struct Timing
{
    double setUp{0};
    double run{0};
    double megabits{0};
};

/// Three access points in the reference office's corridor, which send all they can.
Timing
Simulate(WifiPhyHelper& phy, int stationCount, bool walking, double seconds)
{
    const std::vector<Vector> places{{7, 10, 2.5}, {20.5, 10, 2.5}, {33, 10, 2.5}};
    const NodeContainer aps = example::CreateNodesAt(places);
    const NodeContainer stations(stationCount);
    MobilityHelper mobility;
    if (walking)
    {
        mobility.SetMobilityModel("ns3::RandomWalk2dMobilityModel",
                                  "Bounds",
                                  StringValue("0.5|39.5|0.5|19.5"),
                                  "Speed",
                                  StringValue("ns3::ConstantRandomVariable[Constant=1.4]"),
                                  "Distance",
                                  DoubleValue(5));
    }
    mobility.Install(stations);
    mobility.AssignStreams(stations, 1000);
    phy.Set("ChannelSettings", StringValue("{6, 20, BAND_2_4GHZ, 0}"));
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211n);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", StringValue("HtMcs4"));
    WifiMacHelper mac;
    NetDeviceContainer devices;
    std::vector<std::shared_ptr<double>> bits;
    for (int i = 0; i < 3 + stationCount; ++i)
    {
        const int ap = i % 3;
        mac.SetType(i < 3 ? "ns3::ApWifiMac" : "ns3::StaWifiMac",
                    "Ssid",
                    SsidValue(Ssid(std::to_string(ap))));
        const Ptr<Node> node = i < 3 ? aps.Get(i) : stations.Get(i - 3);
        devices.Add(wifi.Install(phy, mac, node));
        if (i >= 3)
        {
            node->GetObject<MobilityModel>()->SetPosition(
                {places[ap].x + 9 * std::fmod(0.618 * i, 1) - 4.5,
                 3 + 14 * std::fmod(0.755 * i, 1),
                 1});
            bits.push_back(example::SendTraffic(devices.Get(ap),
                                                devices.Get(i),
                                                150e6 / stationCount,
                                                Seconds(0.3)));
        }
    }
    wifi.AssignStreams(devices, 1);
    Timing timing;
    Simulator::Stop(NanoSeconds(1));
    timing.setUp = MeasureSeconds(Simulator::Run);
    Simulator::Stop(Seconds(seconds));
    timing.run = MeasureSeconds(Simulator::Run);
    Simulator::Destroy();
    for (const std::shared_ptr<double>& count : bits)
    {
        timing.megabits += *count / 1e6;
    }
    return timing;
}

Ptr<PropagationLossModel>
MakeLogDistance()
{
    const auto loss = CreateObject<LogDistancePropagationLossModel>();
    loss->SetReference(1, 40.2);
    return loss;
}

Timing
SimulateYans(const Ptr<YansWifiChannel>& channel, int stations, bool walking, double seconds)
{
    YansWifiPhyHelper phy;
    phy.SetChannel(channel);
    return Simulate(phy, stations, walking, seconds);
}

Ptr<YansWifiChannel>
MakeYansPeer()
{
    const auto channel = CreateObject<YansWifiChannel>();
    channel->SetPropagationLossModel(MakeLogDistance());
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    return channel;
}

MrFdpfHelper
MakeBuilding()
{
    MrFdpfHelper building(REFERENCE_OFFICE, BENCH_FREQUENCY);
    building.Set("ShowProgress", BooleanValue(false));
    building.Set("Cache", StringValue("off"));
    return building;
}

void
Report(const std::string& what, const Timing& ours, const Timing& peer)
{
    ReportRatio(what, ours.run, peer.run, "s");
    ReportValue("  set-up before it", ours.setUp, "s");
    ReportValue("  traffic carried, over log-distance's", ours.megabits / peer.megabits, "");
}

} // namespace

void
BenchCache()
{
    std::cout << "50 fixed Wi-Fi nodes in the reference office, 10 s simulated" << std::endl;
    const std::filesystem::path folder =
        std::filesystem::temp_directory_path() / ("mr-fdpf-bench-" + std::to_string(getpid()));
    MrFdpfHelper building = MakeBuilding();
    building.Set("Cache", StringValue(folder));
    const Timing first = SimulateYans(building.CreateYansChannel(), 47, false, 0.01);
    const Timing moved = SimulateYans(building.CreateYansChannel(), 46, false, 0.01);
    const Timing second = SimulateYans(building.CreateYansChannel(), 47, false, 10);
    const Timing peer = SimulateYans(MakeYansPeer(), 47, false, 10);
    std::filesystem::remove_all(folder);
    ReportRatio("Second set-up, against the first", second.setUp, first.setUp, "s");
    ReportRatio("The same with other nodes, from the cached tree", moved.setUp, first.setUp, "s");
    ReportRatio("Second run with its set-up, against log-distance",
                second.setUp + second.run,
                peer.setUp + peer.run,
                "s");
}

void
BenchWalk()
{
    std::cout << "3 access points and 10 walking stations, against log-distance" << std::endl;
    MrFdpfHelper building = MakeBuilding();
    const Timing peer = SimulateYans(MakeYansPeer(), 10, true, 20);
    Report("Scalar model, 20 s simulated",
           SimulateYans(building.CreateYansChannel(), 10, true, 20),
           peer);

    // At this scale the band's trees fit the default limit.
    building.Set("FrequencyScale", DoubleValue(3));
    const auto channel = CreateObject<MultiModelSpectrumChannel>();
    channel->AddPropagationLossModel(MakeLogDistance());
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    SpectrumWifiPhyHelper phy;
    phy.SetChannel(channel);
    const Timing spectrumPeer = Simulate(phy, 10, true, 2);
    phy.SetChannel(building.CreateSpectrumChannel());
    Report("Spectrum model at scale 3, 2 s simulated", Simulate(phy, 10, true, 2), spectrumPeer);
}

} // namespace mrfdpf
