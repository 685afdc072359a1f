#include "store/tree-series.h"
#include "support/ns3-fixtures.h"

#include "ns3/friis-spectrum-propagation-loss.h"
#include "ns3/he-ru.h"
#include "ns3/isotropic-antenna-model.h"
#include "ns3/parabolic-antenna-model.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/spectrum-wifi-phy.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-spectrum-value-helper.h"
#include "ns3/yans-wifi-helper.h"

namespace mrfdpf::wifi_test
{
namespace
{

using namespace ns3;
using example::WifiChannel;

constexpr double POWER_DBM = 16.0206; // ns-3's default
const WifiChannel CHANNEL_6{"802.11n", 6};
const Position A{1, 1, 1};
const Position B{5, 2.5, 2};

Ptr<WifiNetDevice>
Install(WifiPhyHelper& phy, const WifiChannel& channel, const Position& at)
{
    WifiHelper wifi = example::TuneWifi(phy, channel);
    wifi.SetRemoteStationManager("ns3::IdealWifiManager"); // The default from ns-3.36
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    return DynamicCast<WifiNetDevice>(wifi.Install(phy, mac, MakeNodes({at})).Get(0));
}

void
Broadcast(const Ptr<WifiNetDevice>& device)
{
    RunAfter(MilliSeconds(1),
             [device] { device->Send(Create<Packet>(100), device->GetBroadcast(), 1); });
}

/// @return the power of the first frame, over the whole channel
double
MeasureFrameDbm(const Ptr<WifiNetDevice>& from, const Ptr<WifiNetDevice>& to)
{
    double watts = 0;
    to->GetPhy()->TraceConnectWithoutContext(
        "PhyRxBegin",
        ToCallback<void, Ptr<const Packet>, RxPowerWattPerChannelBand>(
            [&](auto, const auto& bands) {
                for (const auto& band : bands)
                {
                    watts = std::max(watts, band.second);
                }
            }));
    Broadcast(from);
    RunFor(0.01);
    return ToDb(watts) + 30;
}

void
YansHearsTheSlabOnce(Law& law)
{
    const MrFdpfHelper helper = MakeHelper(law,
                                           "bounds: [0, 0, 6, 3]\nwalls: [{from: [3, 0], to: [3, "
                                           "3], thickness: 0.2, material: concrete}]");
    YansWifiPhyHelper phy;
    phy.SetChannel(helper.CreateYansChannel());
    const auto from = Install(phy, CHANNEL_6, A);
    const auto to = Install(phy, CHANNEL_6, {5, 1, 1});
    const size_t before = TreeSeries::CountBuilt();
    RunAfter(NanoSeconds(1), [&] { law.Expect(TreeSeries::CountBuilt() > before, "set-up"); });
    // The exact slab takes 14.8 dB.
    law.ExpectNear(MeasureFrameDbm(from, to), POWER_DBM + FriisDb(A, {5, 1, 1}) - 14.8, 1.5, "dBm");
}

void
EachStandardAndWidthGivesFriis(Law& law)
{
    struct Case
    {
        WifiChannel channel;
        double megahertz;
    };

    for (const Case& each : {Case{{"802.11a", 36, 20}, 5180},
                             {{"802.11n", 6, 40}, 2437},
                             {{"802.11ac", 42, 80}, 5210},
                             {{"802.11ax", 1, 20}, 2412},
                             {{"802.11ax", 50, 160}, 5250}})
    {
        const auto width = static_cast<uint16_t>(each.channel.megahertz);
        const std::string what = Concat(each.channel.standard, " at ", width, " MHz");
        MrFdpfHelper helper = MakeHelper(law, EMPTY_YAML, each.megahertz * 1e6, 3);
        helper.Set("Bandwidth", DoubleValue(width * 1e6));
        SpectrumWifiPhyHelper phy;
        phy.SetChannel(helper.CreateSpectrumChannel());
        const auto from = Install(phy, each.channel, A);
        const auto to = Install(phy, each.channel, B);
        // Broadcasts are 20 MHz wide, so a frame that fills the channel is passed by hand as well.
        const Ptr<SpectrumValue> full = WifiSpectrumValueHelper::CreateHeOfdmTxPowerSpectralDensity(
            static_cast<uint32_t>(each.megahertz),
            width,
            1,
            width);
        const double friis = FriisDb(A, B, each.megahertz * 1e6);
        const auto model = helper.Create<MrFdpfSpectrumPropagationLossModel>();
        law.ExpectNear(ToDb(Integral(Transmit(*model, full, A, B))), friis, 0.2, what);
        const size_t trees = TreeSeries::CountBuilt();
        law.ExpectNear(MeasureFrameDbm(from, to), POWER_DBM + friis, 0.5, what);
        law.Expect(TreeSeries::CountBuilt() == trees, Concat("skirts built a tree on ", what));
    }
}

/// @return the power that a receiver on channel 6 takes in from a frame on another
double
MeasureLeakageDbm(const Ptr<SpectrumChannel>& channel, int from)
{
    SpectrumWifiPhyHelper phy;
    phy.SetChannel(channel);
    Broadcast(Install(phy, {"802.11g", from}, A));
#if MR_FDPF_WIFI_TRACES_WHOLE_SIGNALS
    using Signal = Ptr<const SpectrumSignalParameters>;
#else
    using Signal = bool;
#endif
    double dbm = NAN;
    Install(phy, {"802.11g", 6}, B)
        ->GetPhy()
        ->TraceConnectWithoutContext("SignalArrival",
                                     ToCallback<void, Signal, uint32_t, double, Time>(
                                         [&](auto, uint32_t, double power, auto) { dbm = power; }));
    RunFor(0.01);
    return dbm;
}

void
AdjacentChannelsLeakAsUnderFriis(Law& law)
{
    for (const int from : {4, 9})
    {
        const auto friis = CreateObject<MultiModelSpectrumChannel>();
        friis->AddSpectrumPropagationLossModel(CreateObject<FriisSpectrumPropagationLossModel>());
        const double expected = MeasureLeakageDbm(friis, from);
        law.ExpectNear(MeasureLeakageDbm(MakeHelper(law, EMPTY_YAML).CreateSpectrumChannel(), from),
                       expected,
                       0.2,
                       Concat("from channel ", from));
    }
}

void
ResourceUnitsSeeTheTwoRayNotch(Law& law)
{
    // An echo 15 m late goes through one full turn in 20 MHz, so some unit is in its notch.
    const MrFdpfHelper helper = MakeHelper(law,
                                           "bounds: [0, -0.3, 12, 12]\nwalls: [{from: [0, 0], to: "
                                           "[12, 0], thickness: 0.01, material: metal}]",
                                           CARRIER,
                                           3);
    const Ptr<SpectrumValue> sent =
        WifiSpectrumValueHelper::CreateHeOfdmTxPowerSpectralDensity(2437, 20, 1, 20);
    const Position a{1, 11.5, 1};
    const Position b{11, 11.5, 1};
    const SpectrumValue received =
        Transmit(*helper.Create<MrFdpfSpectrumPropagationLossModel>(), sent, a, b);
    std::vector<double> gains;
    for (const size_t unit : {1, 2, 3, 4, 6, 7, 8, 9})
    {
        const auto [first, last] =
            HeRu::GetSubcarrierGroup(20, example::SMALLEST_UNIT, unit).front();
        const auto sum = [first = first, last = last](const SpectrumValue& values) {
            const auto carrier = values.ConstValuesBegin() + values.GetValuesN() / 2;
            return std::accumulate(carrier + first, carrier + last + 1, 0.0);
        };
        gains.push_back(ToDb(sum(received) / sum(*sent)) - FriisDb(a, b));
    }
    const double echo = std::sqrt(10 / std::hypot(10, 23));
    law.ExpectNear(*std::max_element(gains.begin(), gains.end()), 2 * ToDb(1 + echo), 0.7, "best");
    law.ExpectAtMost(*std::min_element(gains.begin(), gains.end()),
                     2 * ToDb(1 - echo) + 4,
                     "worst");
}

void
AntennaGainAndTracesCountOnce(Law& law)
{
    const auto channel = MakeHelper(law, EMPTY_YAML).CreateSpectrumChannel();
    double tracedLoss = NAN;
    channel->TraceConnectWithoutContext(
        "PathLoss",
        ToCallback<void, Ptr<const SpectrumPhy>, Ptr<const SpectrumPhy>, double>(
            [&](auto, auto, double loss) { tracedLoss = loss; }));
    SpectrumWifiPhyHelper phy;
    phy.SetChannel(channel);
    const auto from = Install(phy, CHANNEL_6, A);
    const auto to = Install(phy, CHANNEL_6, B);
    DynamicCast<SpectrumWifiPhy>(from->GetPhy())
        ->SetAntenna(CreateObjectWithAttributes<IsotropicAntennaModel>("Gain", DoubleValue(7)));
    law.ExpectNear(MeasureFrameDbm(from, to), POWER_DBM + 7 + FriisDb(A, B), 0.5, "signal");
    law.ExpectNear(tracedLoss, -7 - FriisDb(A, B), 0.2, "the loss that MaxLossDb is held against");
}

void
PatternCountsOnce(Law& law)
{
    for (const bool alsoOnPhy : {false, true})
    {
        SpectrumWifiPhyHelper phy;
        phy.SetChannel(MakeHelper(law, EMPTY_YAML).CreateSpectrumChannel());
        const auto from = Install(phy, CHANNEL_6, A);
        const auto to = Install(phy, CHANNEL_6, B);
        const auto sector =
            CreateObjectWithAttributes<ParabolicAntennaModel>("Orientation", DoubleValue(150));
        MrFdpfHelper::SetPattern(to->GetNode(), sector);
        if (alsoOnPhy)
        {
            DynamicCast<SpectrumWifiPhy>(to->GetPhy())->SetAntenna(sector);
        }
        const double gainDb = sector->GetGainDb(Angles({A.x, A.y, A.z}, {B.x, B.y, B.z}));
        law.ExpectNear(MeasureFrameDbm(from, to), POWER_DBM + gainDb + FriisDb(A, B), 1, "signal");
    }
}

/// Four antennas give 6 dB in all, whether the PHY or the channel accounts for it.
void
DiversityCountsOnce(Law& law)
{
    for (const uint32_t onPhy : {1, 4})
    {
        SpectrumWifiPhyHelper phy;
        phy.SetChannel(MakeHelper(law, EMPTY_YAML).CreateSpectrumChannel());
        const auto from = Install(phy, CHANNEL_6, A);
        phy.Set("Antennas", UintegerValue(onPhy));
        const auto to = Install(phy, CHANNEL_6, B);
        MrFdpfHelper::SetAntennas(to->GetNode(), 4);
        const size_t before = TreeSeries::CountBuilt();
        RunAfter(NanoSeconds(1),
                 [&] { law.Expect(TreeSeries::CountBuilt() > before + 1, "set-up"); });
        law.ExpectNear(MeasureFrameDbm(from, to) + ToDb(onPhy),
                       POWER_DBM + ToDb(4) + FriisDb(A, B),
                       0.5,
                       "signal");
    }
}

void
SecondLossStopsTheRun(Law& law)
{
    const MrFdpfHelper helper = MakeHelper(law, EMPTY_YAML);
    law.ExpectFatal(
        [&] {
            helper.CreateSpectrumChannel()->AddPropagationLossModel(
                CreateObject<LogDistancePropagationLossModel>());
            RunFor(1);
        },
        {"LogDistance", "twice"});
    // ns-3 keeps the result of only one spectrum model in a chain.
    law.ExpectFatal(
        [&] {
            helper.CreateSpectrumChannel()->AddSpectrumPropagationLossModel(
                CreateObject<FriisSpectrumPropagationLossModel>());
            RunFor(1);
        },
        {"FriisSpectrum", "twice"});
}

void
WrongBandStopsTheRun(Law& law)
{
    const MrFdpfHelper helper = MakeHelper(law, EMPTY_YAML);
    law.ExpectFatal(
        [&] {
            YansWifiPhyHelper phy;
            phy.SetChannel(helper.CreateYansChannel());
            Install(phy, {"802.11a", 36}, A);
            RunFor(1);
        },
        {"5.18 GHz", "2.437 GHz"});
}

const LawSuite SUITE("wifi",
                     {LAW(YansHearsTheSlabOnce),
                      LAW(EachStandardAndWidthGivesFriis),
                      LAW(AdjacentChannelsLeakAsUnderFriis),
                      LAW(ResourceUnitsSeeTheTwoRayNotch),
                      LAW(AntennaGainAndTracesCountOnce),
                      LAW(PatternCountsOnce),
                      LAW(DiversityCountsOnce),
                      LAW(SecondLossStopsTheRun),
                      LAW(WrongBandStopsTheRun)});

} // namespace
} // namespace mrfdpf::wifi_test
