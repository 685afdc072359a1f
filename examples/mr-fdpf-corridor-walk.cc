// A station walks down a corridor while it receives. The fading and its rate come from the field
// that it walks through. The CSV has the local mean, each frame's signal, and the throughput.

#include "example-support.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/core-module.h"
#include "ns3/mr-fdpf-module.h"
#include "ns3/wifi-module.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char** argv)
{
    std::string scene = MR_FDPF_SCENES "/office.yaml";
    std::string ap = "6,3,2.6";
    std::string path = "1,7,1 25,7,1";
    std::string output = "mr-fdpf-corridor-walk.csv";
    double speed = 1.4;
    CommandLine cmd(__FILE__);
    example::AddText(cmd, "scene", "The floor plan", scene);
    example::AddText(cmd, "ap", "The access point, x,y,z", ap);
    example::AddText(cmd, "path", "The walk's start and end, as 'x,y,z x,y,z'", path);
    cmd.AddValue("speed", "Metres a second", speed);
    example::AddText(cmd, "output", "The CSV to write", output);
    cmd.Parse(argc, argv);
    const Vector apPosition = example::ParsePositions(ap).front();
    const std::vector<Vector> ends = example::ParsePositions(path);
    const Vector walk = ends.back() - ends.front();
    NS_ABORT_MSG_IF(!(speed > 0 && walk.GetLength() > 0), "the walk needs a speed and two ends");
    const double seconds = walk.GetLength() / speed;
    std::ofstream csv = example::OpenCsv(output, "time_s,x,y,mean_gain_db,signal_dbm,mbit_per_s");

    const NodeContainer station(1);
    const auto walker = CreateObject<ConstantVelocityMobilityModel>();
    walker->SetPosition(ends.front());
    walker->SetVelocity({walk.x / seconds, walk.y / seconds, walk.z / seconds});
    station.Get(0)->AggregateObject(walker);

    const MrFdpfHelper building(scene);
    SpectrumWifiPhyHelper phy;
    phy.SetChannel(building.CreateSpectrumChannel());
    WifiHelper wifi = example::TuneWifi(phy, {"802.11n", 6});
    wifi.SetRemoteStationManager("ns3::MinstrelHtWifiManager");
    WifiMacHelper mac;
    mac.SetType("ns3::ApWifiMac");
    const Ptr<NetDevice> from = wifi.Install(phy, mac, example::CreateNodesAt({apPosition})).Get(0);
    mac.SetType("ns3::StaWifiMac");
    const Ptr<NetDevice> to = wifi.Install(phy, mac, station).Get(0);
    const std::shared_ptr<double> bits = example::SendTraffic(from, to, 60e6, Seconds(0.15));

    std::optional<double> signalDbm;
    example::SniffFrames(DynamicCast<WifiNetDevice>(to)->GetPhy(),
                         [&](const auto&, double dbm, auto) { signalDbm = dbm; });
    const Ptr<MrFdpfChannelModel> channel = building.CreateChannelModel();
    constexpr double STEP = 0.01;
    double bitsBefore = 0;
    const auto writeRow = [&] {
        const Vector at = walker->GetPosition();
        csv << Simulator::Now().GetSeconds() << ',' << at.x << ',' << at.y << ','
            << channel->GetMeanGainDb(apPosition, at) << ','
            << (signalDbm ? std::to_string(*signalDbm) : "") << ','
            << (*bits - bitsBefore) / STEP / 1e6 << '\n';
        bitsBefore = *bits;
        signalDbm.reset();
    };
    for (int step = 1; step * STEP < seconds; ++step)
    {
        example::RunAfter(Seconds(step * STEP), writeRow);
    }
    Simulator::Stop(Seconds(seconds));
    Simulator::Run();
    Simulator::Destroy();
    std::cout << *bits / seconds / 1e6 << " Mbit/s over " << walk.GetLength() << " m; see "
              << output << '\n';
    return 0;
}
