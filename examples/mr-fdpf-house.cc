// Wi-Fi between the flats of a three-storey house. Each flat has an access point that saturates its
// own station, first alone and then with all the neighbours on the same channel. Two flats that
// cannot hear each other keep the air busy for all who lie between them.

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

struct Flat
{
    Vector accessPoint;
    Vector station;
};

/// \return the Mbit/s of each of the flats, when they are all that transmit
std::vector<double>
Simulate(const MrFdpfHelper& house, const std::vector<Flat>& flats, double seconds)
{
    YansWifiPhyHelper phy;
    phy.SetChannel(house.CreateYansChannel());
    phy.Set("TxPowerStart", DoubleValue(POWER_DBM));
    phy.Set("TxPowerEnd", DoubleValue(POWER_DBM));
    WifiHelper wifi = example::TuneWifi(phy, {"802.11n", 6});
    wifi.SetRemoteStationManager("ns3::IdealWifiManager");
    const Time start = Seconds(0.5);
    NetDeviceContainer devices;
    std::vector<std::shared_ptr<double>> bits;
    for (const Flat& flat : flats)
    {
        const NodeContainer nodes = example::CreateNodesAt({flat.accessPoint, flat.station});
        const SsidValue ssid(Ssid("flat" + std::to_string(bits.size())));
        WifiMacHelper mac;
        mac.SetType("ns3::ApWifiMac", "Ssid", ssid);
        NetDeviceContainer pair = wifi.Install(phy, mac, nodes.Get(0));
        mac.SetType("ns3::StaWifiMac", "Ssid", ssid, "MaxMissedBeacons", UintegerValue(1000));
        pair.Add(wifi.Install(phy, mac, nodes.Get(1)));
        devices.Add(pair);
        bits.push_back(example::SendTraffic(pair.Get(0), pair.Get(1), 70e6, start));
    }
    wifi.AssignStreams(devices, 1);
    Simulator::Stop(start + Seconds(seconds));
    Simulator::Run();
    Simulator::Destroy();
    std::vector<double> rates(flats.size());
    std::transform(bits.begin(), bits.end(), rates.begin(), [=](const auto& count) {
        return *count / seconds / 1e6;
    });
    return rates;
}

} // namespace

int
main(int argc, char** argv)
{
    std::string scene = MR_FDPF_SCENES "/house.yaml";
    std::string aps = "4,5.5,1.8 9.5,6,1.8 2,6,4.7 10,5.5,4.7 4.5,6.5,7.6 12.5,6,7.6";
    std::string stations = "1.5,1.5,1 12.5,1.5,1 4.5,1.5,3.9 12.5,2,3.9 1.5,2,6.8 9.5,1.5,6.8";
    double seconds = 2;
    CommandLine cmd(__FILE__);
    example::AddText(cmd, "scene", "The building, with its floors", scene);
    example::AddText(cmd, "aps", "Each flat's access point, as 'x,y,z x,y,z'", aps);
    example::AddText(cmd, "stations", "Each flat's station, likewise", stations);
    cmd.AddValue("seconds", "How long the traffic lasts", seconds);
    cmd.Parse(argc, argv);
    const std::vector<Vector> apPlaces = example::ParsePositions(aps);
    const std::vector<Vector> stationPlaces = example::ParsePositions(stations);
    NS_ABORT_MSG_IF(apPlaces.size() != stationPlaces.size(),
                    "each flat needs one access point and one station");
    NS_ABORT_MSG_IF(!(seconds > 0), "--seconds must be positive");
    std::vector<Flat> flats;
    for (size_t i = 0; i < apPlaces.size(); ++i)
    {
        flats.push_back({apPlaces[i], stationPlaces[i]});
    }

    const MrFdpfHelper house(scene, FREQUENCY);
    const auto loss = house.Create<MrFdpfPropagationLossModel>(); // It keeps the trees between runs
    const std::vector<double> together = Simulate(house, flats, seconds);
    const auto place = [](const Vector& position) {
        const auto mobility = CreateObject<ConstantPositionMobilityModel>();
        mobility->SetPosition(position);
        return mobility;
    };
    std::cout << "flat   AP z   Mbit/s alone  together   dBm at its station, from each flat's AP\n"
              << std::fixed << std::setprecision(1);
    for (size_t i = 0; i < flats.size(); ++i)
    {
        const double alone = Simulate(house, {flats[i]}, seconds)[0];
        std::cout << std::setw(4) << i + 1 << std::setw(7) << flats[i].accessPoint.z
                  << std::setw(15) << alone << std::setw(10) << together[i] << ' ';
        for (const Flat& from : flats)
        {
            std::cout << std::setw(7)
                      << loss->CalcRxPower(POWER_DBM,
                                           place(from.accessPoint),
                                           place(flats[i].station));
        }
        std::cout << '\n';
    }
    return 0;
}
