// A node's pattern counts once, whether or not its PHY has it too.
#include "wifi.h"

#include "ns3/lr-wpan-net-device.h"
#include "ns3/lr-wpan-phy.h"
#include "ns3/single-model-spectrum-channel.h"

namespace stock
{
namespace
{

constexpr double WPAN_HERTZ = 2.405e9;

/// Sends one 802.15.4 frame from the node. \return the gain to EAST
double
MeasureWpanDb(const Ptr<Node>& node, const Ptr<AntennaModel>& onPhy)
{
    const auto channel = Helper("scenes/empty.yaml", WPAN_HERTZ).CreateSpectrumChannel();
    const auto device = CreateObject<LrWpanNetDevice>();
    device->SetAddress(Mac16Address("00:01"));
    device->SetChannel(channel);
    node->AddDevice(device);
    device->GetPhy()->SetMobility(node->GetObject<MobilityModel>());
    device->GetPhy()->SetAntenna(onPhy);
    const auto probe = CreateObject<Probe>(EAST, device->GetPhy()->GetRxSpectrumModel());
    channel->AddRx(probe);
    double sent = NAN;
    channel->TraceConnectWithoutContext(
        "TxSigParams",
        On<Ptr<SpectrumSignalParameters>>([&](auto signal) { sent = Integral(*signal->psd); }));
    Simulator::Schedule(Seconds(0.001),
                        [=] { device->Send(Create<Packet>(20), device->GetBroadcast(), 0); });
    RunFor(0.05);
    return probe->heard ? Db(Integral(*probe->heard) / sent) : NAN;
}

SpectrumWifiPhyHelper
MakeWifiPhy()
{
    SpectrumWifiPhyHelper phy;
    phy.SetChannel(Helper("scenes/empty.yaml", AT_2_4.hertz).CreateSpectrumChannel());
    phy.Set("ChannelSettings", StringValue(AT_2_4.settings));
    return phy;
}

/// A Wi-Fi node at WEST, whose PHY has the node's pattern.
Ptr<WifiNetDevice>
InstallWithBeam(SpectrumWifiPhyHelper& phy)
{
    const auto device = InstallWifi(phy, NodeAt(WEST));
    const Ptr<AntennaModel> beam = Beam();
    DynamicCast<SpectrumWifiPhy>(device->GetPhy())->SetAntenna(beam);
    MrFdpfHelper::SetPattern(device->GetNode(), beam);
    return device;
}

const Case PATTERN_TWICE("pattern-twice", [] {
    return Expect({FriisDb(WPAN_HERTZ) + BEAM_DB}, 1, [] {
        const Ptr<Node> node = NodeAt(WEST);
        const Ptr<AntennaModel> beam = Beam();
        MrFdpfHelper::SetPattern(node, beam);
        return Values{MeasureWpanDb(node, beam)};
    });
});

const Case NEVER("pattern-never", [] {
    return Expect({FriisDb(WPAN_HERTZ) + BEAM_DB}, 1, [] {
        SpectrumWifiPhyHelper phy = MakeWifiPhy();
        return Values{MeasureWpanDb(InstallWithBeam(phy)->GetNode(), nullptr)};
    });
});

/// 802.15.4 on a channel built by hand, with the places on the PHYs alone, as in ns-3's examples.
const Case OWN_PLACES("pattern-with-places-on-phys", [] {
    return Expect({FriisDb(WPAN_HERTZ) + 2 * BEAM_DB}, 1, [] {
        const auto channel = CreateObject<SingleModelSpectrumChannel>();
        channel->AddPropagationLossModel(
            Helper("scenes/empty.yaml").Create<MrFdpfPropagationLossModel>());
        std::vector<Ptr<LrWpanNetDevice>> devices;
        for (const Vector& position : {WEST, EAST})
        {
            const auto node = CreateObject<Node>();
            const auto& device = devices.emplace_back(CreateObject<LrWpanNetDevice>());
            device->SetAddress(Mac16Address::Allocate());
            device->SetChannel(channel);
            node->AddDevice(device);
            device->GetPhy()->SetMobility(At(position));
            MrFdpfHelper::SetPattern(node, Beam(devices.size() == 1 ? 0 : 180));
        }
        devices[1]->GetPhy()->SetAntenna(Beam(180));
        Values gain{NAN};
        channel->TraceConnectWithoutContext(
            "PathLoss",
            On<Ptr<const SpectrumPhy>, Ptr<const SpectrumPhy>, double>(
                [&](const auto&, const auto&, double db) { gain[0] = -db; }));
        Simulator::Schedule(Seconds(0.001), [&] {
            devices[0]->Send(Create<Packet>(20), devices[0]->GetBroadcast(), 0);
        });
        RunFor(0.05);
        return gain;
    });
});

const Case ON_PROBE("pattern-twice-on-a-probe", [] {
    return Expect({FriisDb(AT_2_4.hertz) + BEAM_DB}, 1, [] {
        const auto channel = Helper("scenes/empty.yaml").CreateSpectrumChannel();
        SpectrumWifiPhyHelper phy = MakeWifiPhy();
        phy.SetChannel(channel);
        const auto device = InstallWifi(phy, NodeAt(WEST));
        const auto probe = CreateObject<Probe>(
            EAST,
            DynamicCast<SpectrumWifiPhy>(device->GetPhy())->GetRxSpectrumModel());
        probe->antenna = Beam(180);
        MrFdpfHelper::SetPattern(probe->GetMobility()->GetObject<Node>(), probe->antenna);
        channel->AddRx(probe);
        SendAfter(0.001, device, device->GetBroadcast());
        RunFor(0.01);
        return Values{Db(Integral(*probe->heard)) + 30 - WIFI_DBM};
    });
});

const Case LATE("pattern-twice-late", [] {
    return Expect({FriisDb(AT_2_4.hertz) + BEAM_DB}, 1, [] {
        SpectrumWifiPhyHelper phy = MakeWifiPhy();
        Reading reading;
        Listen(InstallWifi(phy, NodeAt(EAST))->GetPhy(), reading);
        Simulator::Schedule(Seconds(0.01), [&] {
            const auto late = InstallWithBeam(phy);
            SendAfter(0.001, late, late->GetBroadcast());
        });
        RunFor(0.02);
        return Values{reading.gainDb};
    });
});

} // namespace
} // namespace stock
