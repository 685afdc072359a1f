// Access points and stations in a building, with saturated downlink traffic. The same network runs
// once on MR-FDPF and once on log-distance. Each station joins the access point it hears best.

#include "example-support.h"

#include "ns3/core-module.h"
#include "ns3/mr-fdpf-module.h"
#include "ns3/wifi-module.h"

#include <iomanip>
#include <iostream>

using namespace ns3;

namespace
{

constexpr double FREQUENCY = 2.437e9; // Channel 6
constexpr double POWER_DBM = 16;

struct Result
{
    size_t accessPoint{0};
    double signalDbm{-INFINITY};
    double megabitsPerSecond{0};
};

struct Network
{
    std::vector<Vector> accessPoints;
    std::vector<Vector> stations;
    double seconds;

    std::vector<Result> Simulate(WifiPhyHelper& phy, const Ptr<PropagationLossModel>& loss) const
    {
        const NodeContainer apNodes = example::CreateNodesAt(accessPoints);
        const NodeContainer stationNodes = example::CreateNodesAt(stations);
        if (const auto solved = DynamicCast<MrFdpfPropagationLossModel>(loss))
        {
            // The stations choose before the channel's own set-up would run.
            solved->GetChannelModel()->Precompute(NodeContainer(apNodes, stationNodes), false);
        }
        phy.Set("TxPowerStart", DoubleValue(POWER_DBM));
        phy.Set("TxPowerEnd", DoubleValue(POWER_DBM));
        WifiHelper wifi = example::TuneWifi(phy, {"802.11n", 6});
        wifi.SetRemoteStationManager("ns3::IdealWifiManager");
        WifiMacHelper mac;
        const auto ssid = [](size_t ap) { return SsidValue(Ssid("ap" + std::to_string(ap))); };
        NetDeviceContainer devices;
        for (size_t ap = 0; ap < accessPoints.size(); ++ap)
        {
            mac.SetType("ns3::ApWifiMac", "Ssid", ssid(ap));
            devices.Add(wifi.Install(phy, mac, apNodes.Get(ap)));
        }

        const Time start = Seconds(0.5);
        std::vector<Result> results(stations.size());
        std::vector<std::shared_ptr<double>> bits;
        for (size_t i = 0; i < stations.size(); ++i)
        {
            for (size_t ap = 0; ap < accessPoints.size(); ++ap)
            {
                const double signal =
                    loss->CalcRxPower(POWER_DBM,
                                      apNodes.Get(ap)->GetObject<MobilityModel>(),
                                      stationNodes.Get(i)->GetObject<MobilityModel>());
                results[i] = signal > results[i].signalDbm ? Result{ap, signal} : results[i];
            }
            mac.SetType("ns3::StaWifiMac",
                        "Ssid",
                        ssid(results[i].accessPoint),
                        "MaxMissedBeacons",
                        UintegerValue(1000));
            const NetDeviceContainer device = wifi.Install(phy, mac, stationNodes.Get(i));
            devices.Add(device);
            // Unequal rates keep one station from always taking the queue's free place.
            bits.push_back(example::SendTraffic(devices.Get(results[i].accessPoint),
                                                device.Get(0),
                                                30e6 + 1e5 * std::sqrt(i),
                                                start));
        }
        wifi.AssignStreams(devices, 1);
        Simulator::Stop(start + Seconds(seconds));
        Simulator::Run();
        Simulator::Destroy();
        for (size_t i = 0; i < stations.size(); ++i)
        {
            results[i].megabitsPerSecond = *bits[i] / seconds / 1e6;
        }
        return results;
    }
};

/// Spreads points evenly along x, and over `spread` of the height in y.
std::vector<Vector>
Spread(const Box& walls, int count, double spread, double z)
{
    std::vector<Vector> positions;
    for (int i = 0; i < count; ++i)
    {
        const double across = 0.5 + spread * (std::fmod(0.618 * i + 0.2, 1) - 0.5);
        positions.emplace_back(walls.xMin + (walls.xMax - walls.xMin) * (i + 0.5) / count,
                               walls.yMin + (walls.yMax - walls.yMin) * across,
                               z);
    }
    return positions;
}

} // namespace

int
main(int argc, char** argv)
{
    std::string scene = MR_FDPF_SCENES "/office.yaml";
    std::string aps;
    std::string stations;
    double seconds = 2;
    bool spectrum = false;
    CommandLine cmd(__FILE__);
    example::AddText(cmd, "scene", "The floor plan", scene);
    example::AddText(cmd,
                     "aps",
                     "Access points as 'x,y,z x,y,z'; by default three along the plan",
                     aps);
    example::AddText(cmd,
                     "stations",
                     "Stations, likewise; by default eight over the plan",
                     stations);
    cmd.AddValue("seconds", "How long the traffic lasts", seconds);
    cmd.AddValue("spectrum", "Use spectrum Wi-Fi, with fading on each subcarrier", spectrum);
    cmd.Parse(argc, argv);
    NS_ABORT_MSG_IF(!(seconds > 0), "--seconds must be positive");

    const MrFdpfHelper building(scene, FREQUENCY);
    const Box walls = building.CreateChannelModel()->GetWallBounds();
    const Network network{aps.empty() ? Spread(walls, 3, 0, 2.6) : example::ParsePositions(aps),
                          stations.empty() ? Spread(walls, 8, 0.8, 1)
                                           : example::ParsePositions(stations),
                          seconds};

    YansWifiPhyHelper yansPhy;
    SpectrumWifiPhyHelper spectrumPhy;
    if (spectrum)
    {
        spectrumPhy.SetChannel(building.CreateSpectrumChannel());
    }
    else
    {
        yansPhy.SetChannel(building.CreateYansChannel());
    }
    const std::vector<Result> solved =
        network.Simulate(spectrum ? static_cast<WifiPhyHelper&>(spectrumPhy) : yansPhy,
                         building.Create<MrFdpfPropagationLossModel>());

    // ns-3's default exponent of 3, from the free-space loss at 1 m.
    const auto formula = CreateObject<LogDistancePropagationLossModel>();
    formula->SetReference(1, 20 * std::log10(4 * M_PI * FREQUENCY / 299792458));
    const auto channel = CreateObject<YansWifiChannel>();
    channel->SetPropagationLossModel(formula);
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    yansPhy.SetChannel(channel);
    const std::vector<Result> guessed = network.Simulate(yansPhy, formula);

    std::cout << "\n                                 MR-FDPF                log-distance\n"
                 "station      x      y      AP  signal dBm  Mbit/s    AP  signal dBm  Mbit/s\n"
              << std::fixed << std::setprecision(1);
    for (size_t i = 0; i < solved.size(); ++i)
    {
        std::cout << std::setw(7) << i + 1 << std::setw(7) << network.stations[i].x << std::setw(7)
                  << network.stations[i].y << "  ";
        for (const Result& result : {solved[i], guessed[i]})
        {
            std::cout << std::setw(6) << result.accessPoint + 1 << std::setw(12) << result.signalDbm
                      << std::setw(8) << result.megabitsPerSecond;
        }
        std::cout << '\n';
    }
    return 0;
}
