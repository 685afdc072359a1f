// An 802.11ax access point serves its stations by downlink OFDMA. The CSV holds each station's gain
// on each 26-tone resource unit, and the signal that its PHY measured on the units it was given.

#include "example-support.h"

#include "ns3/core-module.h"
#include "ns3/mr-fdpf-module.h"
#include "ns3/wifi-module.h"

#include <iostream>

using namespace ns3;

namespace
{

constexpr double FREQUENCY = 2.437e9;
constexpr uint16_t WIDTH_MHZ = 20;
constexpr double TONE_SPACING = 78125;

double
GetUnitGainDb(const MrFdpfChannelModel& channel, const Vector& ap, const Vector& at, size_t unit)
{
    std::vector<double> tones;
    for (const auto& [first, last] :
         HeRu::GetSubcarrierGroup(WIDTH_MHZ, example::SMALLEST_UNIT, unit))
    {
        for (int tone = first; tone <= last; ++tone)
        {
            tones.push_back(FREQUENCY + tone * TONE_SPACING);
        }
    }
    double power = 0;
    for (const std::complex<double>& amplitude : channel.GetFrequencyResponse(ap, at, tones))
    {
        power += std::norm(amplitude) / static_cast<double>(tones.size());
    }
    return 10 * std::log10(power);
}

/// For each station, the latest signal in dBm on each 26-tone unit that it was served on.
using Measured = std::vector<std::map<size_t, double>>;

void
Listen(const Ptr<NetDevice>& device, std::map<size_t, double>& signals)
{
    example::SniffFrames(DynamicCast<WifiNetDevice>(device)->GetPhy(),
                         [&signals](const WifiTxVector& frame, double dbm, uint16_t station) {
                             if (const auto unit = example::FindSmallestUnit(frame, station))
                             {
                                 signals[*unit] = dbm;
                             }
                         });
}

} // namespace

int
main(int argc, char** argv)
{
    std::string scene = MR_FDPF_SCENES "/office.yaml";
    std::string ap = "15.5,7,2.6";
    std::string stations = "10,3,1 10,11,1 14,12,1 18,10,1 22,3,1 22,11,1 27,7,1 6,7,1 19,2,1";
    std::string output = "mr-fdpf-ofdma.csv";
    double seconds = 0.5;
    CommandLine cmd(__FILE__);
    example::AddText(cmd, "scene", "The floor plan", scene);
    example::AddText(cmd, "ap", "The access point, x,y,z", ap);
    example::AddText(cmd,
                     "stations",
                     "Stations as 'x,y,z x,y,z'; nine fill the 26-tone units",
                     stations);
    cmd.AddValue("seconds", "How long the traffic lasts", seconds);
    example::AddText(cmd, "output", "The CSV to write", output);
    cmd.Parse(argc, argv);
    std::ofstream csv = example::OpenCsv(output, "station,unit,gain_db,signal_dbm");
    const Vector apPosition = example::ParsePositions(ap).front();
    const std::vector<Vector> positions = example::ParsePositions(stations);

    const MrFdpfHelper building(scene, FREQUENCY, WIDTH_MHZ * 1e6);
    SpectrumWifiPhyHelper phy;
    phy.SetChannel(building.CreateSpectrumChannel());
    WifiHelper wifi = example::TuneWifi(phy, {"802.11ax", 6});
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", StringValue("HeMcs2"));
    WifiMacHelper mac;
    mac.SetType("ns3::StaWifiMac");
    const NetDeviceContainer devices = wifi.Install(phy, mac, example::CreateNodesAt(positions));
    // From ns-3.45 this scheduler fails an assertion on nine stations at once. Five get four units
    // of 52 tones and the central one of 26, so there only that one is measured.
    constexpr bool NINE_AT_ONCE = MR_FDPF_NS3_MINOR < 45;
    mac.SetMultiUserScheduler("ns3::RrMultiUserScheduler",
                              "NStations",
                              UintegerValue(NINE_AT_ONCE ? 9 : 5),
                              "UseCentral26TonesRus",
                              BooleanValue(!NINE_AT_ONCE),
                              "EnableUlOfdma",
                              BooleanValue(false));
    mac.SetType("ns3::ApWifiMac");
    const NetDeviceContainer apDevice =
        wifi.Install(phy, mac, example::CreateNodesAt({apPosition}));

    const Time start = Seconds(0.5);
    Measured measured(positions.size());
    std::vector<std::shared_ptr<double>> bits;
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        bits.push_back(example::SendTraffic(apDevice.Get(0), devices.Get(i), 3e6, start));
        Listen(devices.Get(i), measured[i]);
    }
    Simulator::Stop(start + Seconds(seconds));
    Simulator::Run();

    const Ptr<MrFdpfChannelModel> channel = building.CreateChannelModel();
    for (size_t i = 0; i < positions.size(); ++i)
    {
        std::cout << "station " << i + 1 << ", gain by resource unit (dB):";
        for (size_t unit = 1; unit <= HeRu::GetNRus(WIDTH_MHZ, example::SMALLEST_UNIT); ++unit)
        {
            const double gainDb = GetUnitGainDb(*channel, apPosition, positions[i], unit);
            std::cout << ' ' << std::lround(gainDb);
            csv << i + 1 << ',' << unit << ',' << gainDb << ',';
            if (measured[i].count(unit) > 0)
            {
                csv << measured[i][unit];
            }
            csv << '\n';
        }
        std::cout << "; " << *bits[i] / seconds / 1e6 << " Mbit/s\n";
    }
    Simulator::Destroy();
    return 0;
}
