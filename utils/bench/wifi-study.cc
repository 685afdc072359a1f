#include "bench/wifi-study.h"

#include "../examples/example-support.h"
#include "formats/scene-reader.h"
#include "store/tree-series.h"

#include "ns3/core-module.h"
#include "ns3/mobility-module.h"
#include "ns3/mr-fdpf-module.h"
#include "ns3/wifi-module.h"

namespace mrfdpf
{
namespace
{

using namespace ns3;
using Model = WifiStudy::Model;

std::shared_ptr<WifiPhyHelper>
MakePhy(const WifiStudy& study)
{
    const bool isLow = study.channel < 15;
    MrFdpfHelper building(study.scene,
                          (isLow ? 2407e6 : 5000e6) + 5e6 * study.channel,
                          study.bandwidth.value_or(1e6 * study.megahertz));
    building.Set("ShowProgress", BooleanValue(false));
    building.Set("Cache", StringValue(study.cache));
    building.Set("FrequencyScale", DoubleValue(study.frequencyScale));
    Config::SetDefault("ns3::MrFdpfSpectrumPropagationLossModel::Antennas",
                       UintegerValue(study.antennas));
    for (int i = 0; i < study.people; ++i)
    {
        const auto person = building.CreateRoomWalk(
            {1 + 38 * std::fmod(0.618 * i, 1), 1 + 18 * std::fmod(0.414 * i, 1), 0});
        person->SetAttribute("Pause", StringValue("ns3::ConstantRandomVariable[Constant=0]"));
        person->AssignStreams(1000 + 3 * i);
        building.AddPerson(person);
    }
    const auto yans = std::make_shared<YansWifiPhyHelper>();
    const auto spectrum = std::make_shared<SpectrumWifiPhyHelper>();
    const auto formula = CreateObject<MultiModelSpectrumChannel>();
    formula->AddPropagationLossModel(CreateObject<LogDistancePropagationLossModel>());
    formula->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    std::shared_ptr<WifiPhyHelper> phy = spectrum;
    if (study.model == Model::YANS || study.model == Model::YANS_FORMULA)
    {
        yans->SetChannel(study.model == Model::YANS ? building.CreateYansChannel()
                                                    : YansWifiChannelHelper::Default().Create());
        phy = yans;
    }
    else
    {
        spectrum->SetChannel(study.model == Model::FADED ? building.CreateSpectrumChannel()
                                                         : formula);
    }
    phy->Set("ChannelSettings",
             StringValue(Concat('{',
                                study.channel,
                                ", ",
                                study.megahertz,
                                isLow ? ", BAND_2_4GHZ, 0}" : ", BAND_5GHZ, 0}")));
    return phy;
}

WifiStudy::Cost
Simulate(const WifiStudy& study)
{
    const mrfdpf::Rectangle floor = ReadScene(study.scene).GetWallBounds();
    const auto fromOffice = [&](double x, double y, double z) {
        return Vector(floor.low.x + x / 40 * floor.GetSize().x,
                      floor.low.y + y / 20 * floor.GetSize().y,
                      z);
    };
    const NodeContainer aps(3);
    const NodeContainer stations(study.stations);
    MobilityHelper mobility;
    mobility.Install(aps);
    if (study.walking)
    {
        const Vector low = fromOffice(0.5, 0.5, 0);
        const Vector high = fromOffice(39.5, 19.5, 0);
        mobility.SetMobilityModel("ns3::RandomWalk2dMobilityModel",
                                  "Bounds",
                                  RectangleValue({low.x, high.x, low.y, high.y}),
                                  "Speed",
                                  StringValue("ns3::ConstantRandomVariable[Constant=1.4]"),
                                  "Distance",
                                  DoubleValue(5));
    }
    mobility.Install(stations);
    mobility.AssignStreams(stations, 500);
    const std::shared_ptr<WifiPhyHelper> phy = MakePhy(study);
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211ax);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", StringValue("HeMcs2"));
    WifiMacHelper mac;
    NetDeviceContainer devices;
    std::vector<std::shared_ptr<double>> bits;
    for (int i = 0; i < 3 + study.stations; ++i)
    {
        const int ap = i % 3;
        mac.SetType(i < 3 ? "ns3::ApWifiMac" : "ns3::StaWifiMac",
                    "Ssid",
                    SsidValue(Ssid(std::to_string(ap))));
        const Ptr<Node> node = i < 3 ? aps.Get(i) : stations.Get(i - 3);
        devices.Add(wifi.Install(*phy, mac, node));
        const double x = 7.3 + 12.9 * ap;
        node->GetObject<MobilityModel>()->SetPosition(
            i < 3 ? fromOffice(x, 10.2, 2.5)
                  : fromOffice(x + 9 * std::fmod(0.381 * i, 1) - 4.5,
                               3 + 14 * std::fmod(0.707 * i, 1),
                               1));
        if (i >= 3)
        {
            bits.push_back(example::SendTraffic(devices.Get(ap),
                                                devices.Get(i),
                                                150e6 / study.stations,
                                                Seconds(0.3)));
        }
    }
    wifi.AssignStreams(devices, 1);
    WifiStudy::Cost cost;
    Simulator::Stop(NanoSeconds(1));
    cost.setUp = MeasureSeconds(Simulator::Run);
    Simulator::Stop(Seconds(study.seconds));
    cost.run = MeasureSeconds(Simulator::Run);
    for (const std::shared_ptr<double>& count : bits)
    {
        cost.megabits += *count / 1e6;
    }
    cost.peakBytes = MeasurePeakBytes();
    cost.trees = static_cast<double>(TreeSeries::CountBuilt());
    return cost;
}

} // namespace

WifiStudy::Cost
WifiStudy::Measure() const
{
    return ComputeApart([&] { return Simulate(*this); });
}

WifiStudy
WifiStudy::WithFormula() const
{
    WifiStudy peer = *this;
    peer.model = model == Model::YANS ? Model::YANS_FORMULA : Model::FORMULA;
    return peer;
}

} // namespace mrfdpf
