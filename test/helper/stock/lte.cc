// LTE with two bands, patterns, transmission modes and traces.
#include "lte.h"

#include "ns3/friis-spectrum-propagation-loss.h"

namespace stock
{
namespace
{

Ptr<LteHelper>
MakeLte(const std::string& scene, bool faded)
{
    const auto lte = CreateObject<LteHelper>();
    Helper(scene).Install(lte, faded);
    return lte;
}

const Case TWO_BANDS("lte-two-bands", [] {
    return Expect({ThroughWallDb(BAND_5.downlink), ThroughWallDb(BAND_7.downlink)}, 1.5, [] {
        const Ptr<LteHelper> lte = MakeLte("scenes/wall.yaml", false);
        Values gains{NAN, NAN};
        ListenDown(InstallCell(lte, BAND_5), gains[0]);
        ListenDown(InstallCell(lte, BAND_7), gains[1]);
        RunFor(0.05);
        return gains;
    });
});

const Case PATTERN("pattern-twice-lte", [] {
    return Expect({FriisDb(BAND_1.downlink) + BEAM_DB}, 1, [] {
        const auto lte = CreateObject<LteHelper>();
        lte->SetPathlossModelType(MrFdpfSpectrumPropagationLossModel::GetTypeId());
        lte->SetPathlossModelAttribute("Scene", StringValue("scenes/empty.yaml"));
        lte->SetPathlossModelAttribute("Cache", StringValue("off"));
        lte->SetPathlossModelAttribute("ShowProgress", BooleanValue(false));
        lte->SetEnbAntennaModelType("ns3::CosineAntennaModel");
        lte->SetEnbAntennaModelAttribute("MaxGain", DoubleValue(BEAM_DB));
        const Cell cell = InstallCell(lte, BAND_1);
        MrFdpfHelper::SetPattern(cell.station->GetNode(), Beam());
        Values gain{NAN};
        ListenDown(cell, gain[0]);
        RunFor(0.05);
        return gain;
    });
});

/**
 * No trace shows the SINR after the mode's gain, but the scheduler acts on it.
 * \return the cell's power, turned down slowly, at the last block with an MCS of 14 or more
 */
double
FindLeastPowerDbm(const Ptr<LteHelper>& lte, int mode, int antennas = 0)
{
    Config::SetDefault("ns3::LteEnbRrc::DefaultTransmissionMode", UintegerValue(mode - 1));
    const Cell cell = InstallCell(lte, BAND_1);
    if (antennas > 0)
    {
        MrFdpfHelper::SetAntennas(cell.station->GetNode(), antennas);
        MrFdpfHelper::SetAntennas(cell.user->GetNode(), antennas);
    }
    const Ptr<LteEnbPhy> phy = cell.station->GetPhy();
    for (int step = 0; step < 300; ++step)
    {
        Simulator::Schedule(MilliSeconds(50 + step), [=] { phy->SetTxPower(-25 - 0.1 * step); });
    }
    double dbm = NAN;
    phy->TraceConnectWithoutContext("DlPhyTransmission",
                                    On<PhyTransmissionStatParameters>([&](const auto& block) {
                                        if (block.m_mcs >= 14 && block.m_rv == 0)
                                        {
                                            dbm = phy->GetTxPower();
                                        }
                                    }));
    RunFor(0.35);
    return dbm;
}

// Counted once, the gain of 2 x 2 antennas is either ns-3's 4.2 dB or the channel's 3.0 dB.
const Case TX_MODE("lte-txmode", [] {
    const auto stock = [] {
        const auto lte = CreateObject<LteHelper>();
        lte->SetPathlossModelType(FriisSpectrumPropagationLossModel::GetTypeId());
        return lte;
    };
    const double single = FindLeastPowerDbm(stock(), 1);
    return Expect({single - FindLeastPowerDbm(stock(), 2)}, 1.6, [&] {
        return Values{single - FindLeastPowerDbm(MakeLte("scenes/empty.yaml", true), 2, 2)};
    });
});

const Case SPATIAL_MULTIPLEXING("lte-txmode-3", [] {
    const auto stock = CreateObject<LteHelper>();
    stock->SetPathlossModelType(FriisSpectrumPropagationLossModel::GetTypeId());
    return Expect({FindLeastPowerDbm(stock, 3)}, 1, [] {
        return Values{FindLeastPowerDbm(MakeLte("scenes/empty.yaml", true), 3, 2)};
    });
});

/// @return the last loss that a channel traces to a receiver near each frequency
std::shared_ptr<Values>
TraceLosses(const Ptr<SpectrumChannel>& channel, const Values& frequencies)
{
    auto losses = std::make_shared<Values>(frequencies.size(), NAN);
    channel->TraceConnectWithoutContext(
        "PathLoss",
        On<Ptr<const SpectrumPhy>, Ptr<const SpectrumPhy>, double>(
            [=](const auto&, const auto& to, double db) {
                for (size_t i = 0; i < frequencies.size(); ++i)
                {
                    const bool isNear =
                        std::abs(to->GetRxSpectrumModel()->Begin()->fc - frequencies[i]) < 10e6;
                    (*losses)[i] = isNear ? db : (*losses)[i];
                }
            }));
    return losses;
}

const Case UPLINKS("lte-faded-uplinks-in-two-bands", [] {
    const Values uplinks{BAND_5.uplink, BAND_7.uplink};
    return Expect({-ThroughWallDb(uplinks[0]), -ThroughWallDb(uplinks[1])}, 1.5, [&] {
        const Ptr<LteHelper> lte = MakeLte("scenes/wall.yaml", true);
        InstallCell(lte, BAND_5);
        const auto losses = TraceLosses(lte->GetUplinkSpectrumChannel(), uplinks);
        InstallCell(lte, BAND_7);
        RunFor(0.05);
        return *losses;
    });
});

const Case AGGREGATION("lte-carrier-aggregation", [] {
    const Values downlinks{BAND_1.downlink, BAND_1.downlink + 5e6};
    return Expect({-ThroughWallDb(downlinks[0]), -ThroughWallDb(downlinks[1])}, 1.5, [&] {
        Config::SetDefault("ns3::LteHelper::UseCa", BooleanValue(true));
        Config::SetDefault("ns3::LteHelper::NumberOfComponentCarriers", UintegerValue(2));
        Config::SetDefault("ns3::LteHelper::EnbComponentCarrierManager",
                           StringValue("ns3::RrComponentCarrierManager"));
        const Ptr<LteHelper> lte = MakeLte("scenes/wall.yaml", true);
        InstallCell(lte, BAND_1);
        const auto losses = TraceLosses(lte->GetDownlinkSpectrumChannel(), downlinks);
        RunFor(0.1);
        return *losses;
    });
});

const Case USER_PATTERN("pattern-twice-lte-user", [] {
    return Expect({FriisDb(BAND_1.downlink) + BEAM_DB}, 1, [] {
        const Ptr<LteHelper> lte = MakeLte("scenes/empty.yaml", true);
        lte->SetUeAntennaModelType("ns3::CosineAntennaModel");
        lte->SetUeAntennaModelAttribute("MaxGain", DoubleValue(BEAM_DB));
        lte->SetUeAntennaModelAttribute("Orientation", DoubleValue(180));
        const Cell cell = InstallCell(lte, BAND_1);
        MrFdpfHelper::SetPattern(cell.user->GetNode(), Beam(180));
        Values gain{NAN};
        ListenDown(cell, gain[0]);
        RunFor(0.05);
        return gain;
    });
});

const Case PATH_LOSS_TRACE("lte-pathloss-trace", [] {
    return Expect({-ThroughWallDb(BAND_1.downlink)}, 1.5, [] {
        const Ptr<LteHelper> lte = MakeLte("scenes/wall.yaml", true);
        InstallCell(lte, BAND_1);
        Values loss{NAN};
        lte->GetDownlinkSpectrumChannel()->TraceConnectWithoutContext(
            "PathLoss",
            On<Ptr<const SpectrumPhy>, Ptr<const SpectrumPhy>, double>(
                [&](auto, auto, double db) { loss[0] = db; }));
        RunFor(0.05);
        return loss;
    });
});

} // namespace
} // namespace stock
