// Wi-Fi with several streams, links and bands.
#include "wifi.h"

#include "ns3/simple-net-device.h"

#include <set>

namespace stock
{
namespace
{

const Case STREAMS("streams", [] {
    const auto measure = [](const std::function<Ptr<SpectrumChannel>()>& makeChannel) {
        Values snrs;
        for (const int streams : {1, 2, 4})
        {
            const std::string mode = "HtMcs" + std::to_string(8 * (streams - 1));
            snrs.push_back(MeasureStreamSnrDb(makeChannel(),
                                              AT_2_4,
                                              WIFI_STANDARD_80211n,
                                              mode,
                                              {4, 4},
                                              streams));
        }
        return snrs;
    };
    const MrFdpfHelper helper = Helper("scenes/empty.yaml", AT_2_4.hertz);
    return Expect(measure(StockFriisChannel), 1, [&] {
        return measure([&] { return helper.CreateSpectrumChannel(); });
    });
});

const Case MLO("mlo", [] {
    return Expect({ThroughWallDb(AT_2_4.hertz), ThroughWallDb(AT_5.hertz)}, 1.5, [] {
        const auto channel = Helper("scenes/wall.yaml", AT_2_4.hertz).CreateSpectrumChannel(false);
        return MeasureLinks({{AT_2_4, channel}, {AT_5, channel}}, &Reading::gainDb);
    });
});

Link
OwnChannel(const std::string& scene, const WifiChannel& tuning, bool faded)
{
    return {tuning, Helper(scene, tuning.hertz).CreateSpectrumChannel(faded)};
}

const Case MLO_CHANNEL_EACH("mlo-channel-each", [] {
    return Expect({ThroughWallDb(AT_2_4.hertz), ThroughWallDb(AT_5.hertz)}, 1.5, [] {
        return MeasureLinks({OwnChannel("scenes/wall.yaml", AT_2_4, false),
                             OwnChannel("scenes/wall.yaml", AT_5, false)},
                            &Reading::gainDb);
    });
});

const Case MLO_ANTENNAS("mlo-antennas", [] {
    const Values stock = MeasureLinks({{AT_2_4, StockFriisChannel()}, {AT_5, StockFriisChannel()}},
                                      &Reading::snrDb,
                                      2);
    return Expect(stock, 1, [] {
        return MeasureLinks({OwnChannel("scenes/empty.yaml", AT_2_4, true),
                             OwnChannel("scenes/empty.yaml", AT_5, true)},
                            &Reading::snrDb,
                            2);
    });
});

const Case BAND_SWITCH("wifi-band-switch", [] {
    return Expect({ThroughWallDb(AT_2_4.hertz), ThroughWallDb(AT_5.hertz)}, 1.5, [] {
        YansWifiPhyHelper phy;
        phy.SetChannel(Helper("scenes/wall.yaml", AT_2_4.hertz).CreateYansChannel());
        phy.Set("ChannelSettings", StringValue(AT_2_4.settings));
        const auto from = InstallWifi(phy, NodeAt(WEST));
        const auto to = InstallWifi(phy, NodeAt(EAST));
        Reading reading;
        Reading before;
        Listen(to->GetPhy(), reading);
        SendAfter(0.001, from, from->GetBroadcast());
        Simulator::Schedule(Seconds(0.01), [&] {
            std::swap(before, reading);
            from->GetPhy()->SetAttribute("ChannelSettings", StringValue(AT_5.settings));
            to->GetPhy()->SetAttribute("ChannelSettings", StringValue(AT_5.settings));
        });
        SendAfter(0.02, from, from->GetBroadcast());
        RunFor(0.03);
        return Values{before.gainDb, reading.gainDb};
    });
});

const Case NO_FREQUENCY("no-frequency", [] {
    const Values both{ThroughWallDb(AT_2_4.hertz), ThroughWallDb(AT_5.hertz)};
    return Expect({both[0], both[1], both[0], both[1]}, 1.5, [] {
        Values gains;
        for (const bool faded : {false, true})
        {
            const auto channel = Helper("scenes/wall.yaml").CreateSpectrumChannel(faded);
            const Values links =
                MeasureLinks({{AT_2_4, channel}, {AT_5, channel}}, &Reading::gainDb);
            gains.insert(gains.end(), links.begin(), links.end());
        }
        return gains;
    });
});

/// Two nodes have a radio in each band, and one sends on both at the same instant.
Values
MeasureTwoRadios(WifiPhyHelper& phy, double startSeconds = 0)
{
    std::array<Reading, 2> readings;
    Simulator::Schedule(Seconds(startSeconds), [&] {
        const Ptr<Node> from = NodeAt(WEST);
        const Ptr<Node> to = NodeAt(EAST);
        for (const int i : {0, 1})
        {
            phy.Set("ChannelSettings", StringValue((i == 0 ? AT_2_4 : AT_5).settings));
            const auto sender = InstallWifi(phy, from);
            Listen(InstallWifi(phy, to)->GetPhy(), readings[i]);
            SendAfter(0.001, sender, sender->GetBroadcast());
        }
    });
    RunFor(startSeconds + 0.01);
    return {readings[0].gainDb, readings[1].gainDb};
}

const Case YANS_BY_HAND("yans-by-hand-two-late-radios", [] {
    return Expect({ThroughWallDb(AT_2_4.hertz), ThroughWallDb(AT_5.hertz)}, 1.5, [] {
        YansWifiChannelHelper channel;
        channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
        channel.AddPropagationLoss("ns3::MrFdpfPropagationLossModel",
                                   "Scene",
                                   StringValue("scenes/wall.yaml"),
                                   "Cache",
                                   StringValue("off"));
        YansWifiPhyHelper phy;
        phy.SetChannel(channel.Create());
        return MeasureTwoRadios(phy, 0.5);
    });
});

/// Asks its scalar model as each signal arrives, as the channels of ns-3.48 do.
class LateAskingChannel : public SpectrumChannel
{
  public:
    void StartTx(Ptr<SpectrumSignalParameters> sent) override
    {
        m_txSigParamsTrace(sent);
        for (const Ptr<SpectrumPhy>& phy : m_phys)
        {
            const Ptr<const SpectrumModel> bins = sent->psd->GetSpectrumModel();
            if (phy == sent->txPhy || bins->IsOrthogonal(*phy->GetRxSpectrumModel()))
            {
                continue;
            }
            Simulator::Schedule(MicroSeconds(50), [this, sent, phy, bins] {
                const double gainDb = m_propagationLoss->CalcRxPower(0,
                                                                     sent->txPhy->GetMobility(),
                                                                     phy->GetMobility());
                const Ptr<SpectrumSignalParameters> heard = sent->Copy();
                heard->psd = SpectrumConverter(bins, phy->GetRxSpectrumModel()).Convert(sent->psd);
                *heard->psd *= std::pow(10, gainDb / 10);
                phy->StartRx(heard);
            });
        }
    }

    // clang-format off
    void AddRx(Ptr<SpectrumPhy> phy) override { m_phys.insert(phy); }
    void RemoveRx(Ptr<SpectrumPhy> phy) override { m_phys.erase(phy); }
    size_t GetNDevices() const override { return 0; }
    Ptr<NetDevice> GetDevice(size_t) const override { return nullptr; }

    // clang-format on

  private:
    void DoDispose() override
    {
        m_phys.clear();
        SpectrumChannel::DoDispose();
    }

    std::set<Ptr<SpectrumPhy>> m_phys;
};

const Case LATE_ASKING("channel-that-asks-on-arrival", [] {
    return Expect({ThroughWallDb(AT_2_4.hertz), ThroughWallDb(AT_5.hertz)}, 1.5, [] {
        const auto channel = CreateObject<LateAskingChannel>();
        channel->AddPropagationLossModel(
            Helper("scenes/wall.yaml").Create<MrFdpfPropagationLossModel>());
        SpectrumWifiPhyHelper phy;
        phy.SetChannel(channel);
        return MeasureTwoRadios(phy);
    });
});

// In free space all power is in one mode, of 4 x 4. Two streams share it, and then its gain.
const Case EIGEN_STREAMS("eigen-streams", [] {
    const auto measure = [](const Ptr<SpectrumChannel>& channel, int antennas, int streams) {
        return MeasureStreamSnrDb(channel,
                                  AT_2_4,
                                  WIFI_STANDARD_80211n,
                                  streams == 1 ? "HtMcs0" : "HtMcs8",
                                  {antennas, antennas},
                                  streams);
    };
    const double single = measure(StockFriisChannel(), 1, 1);
    Config::SetDefault("ns3::MrFdpfSpectrumPropagationLossModel::Combining", StringValue("eigen"));
    return Expect({single + Db(16), single + Db(16.0 / 2 / 2)}, 1, [&] {
        return Values{measure(Helper("scenes/empty.yaml").CreateSpectrumChannel(), 4, 1),
                      measure(Helper("scenes/empty.yaml").CreateSpectrumChannel(), 4, 2)};
    });
});

// Nothing but a stop is right.
const Case WRONG_FREQUENCY("wrong-frequency-faded", [] {
    const auto measure = [] {
        return MeasureLinks({OwnChannel("scenes/wall.yaml", {AT_2_4.settings, 900e6}, true)},
                            &Reading::gainDb);
    };
    return Expect({NAN}, 0, measure, "Frequency is 900 MHz");
});

// The Wi-Fi of other nodes says nothing of this one's frequency.
const Case UNKNOWN_DEVICE("device-of-unknown-frequency", [] {
    const auto measure = [] {
        YansWifiPhyHelper phy;
        phy.SetChannel(YansWifiChannelHelper::Default().Create());
        InstallWifi(phy, NodeAt(EAST));
        const Ptr<Node> sender = NodeAt(WEST);
        sender->AddDevice(CreateObject<SimpleNetDevice>());
        const auto model = Helper("scenes/wall.yaml").Create<MrFdpfPropagationLossModel>();
        return Values{model->CalcRxPower(0, sender->GetObject<MobilityModel>(), At(EAST))};
    };
    return Expect({NAN}, 0, measure, "node 1");
});

// The script contradicts itself, so the stop that other bands get is right too.
const Case SIX_GHZ("six-ghz", [] {
    const auto measure = [] {
        YansWifiPhyHelper phy;
        phy.SetChannel(Helper("scenes/wall.yaml", 5.21e9).CreateYansChannel());
        phy.Set("ChannelSettings", StringValue(AT_6.settings));
        const auto from = InstallWifi(phy, NodeAt(WEST));
        Reading reading;
        Listen(InstallWifi(phy, NodeAt(EAST))->GetPhy(), reading);
        SendAfter(0.001, from, from->GetBroadcast());
        RunFor(0.01);
        return Values{reading.gainDb};
    };
    return Expect({ThroughWallDb(AT_6.hertz)}, 1.5, measure, "Frequency");
});

} // namespace
} // namespace stock
