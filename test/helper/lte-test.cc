#include "store/tree-series.h"
#include "support/ns3-fixtures.h"

#include "ns3/constant-spectrum-propagation-loss.h"
#include "ns3/lte-chunk-processor.h"
#include "ns3/lte-enb-net-device.h"
#include "ns3/lte-enb-phy.h"
#include "ns3/lte-ue-net-device.h"
#include "ns3/lte-ue-phy.h"

namespace mrfdpf::lte_test
{
namespace
{

using namespace ns3;

const Position CELL{1, 1, 2};
const Position USER{5, 2.5, 1};

struct Carriers
{
    uint32_t downlinkEarfcn;
    uint32_t uplinkEarfcn;
    double downlink;
    double uplink;
};

// From 3GPP TS 36.101, table 5.7.3-1: bands 1 and 4.
const Carriers BAND_1{100, 18100, 2120e6, 1930e6};
const Carriers BAND_4{2175, 20175, 2132.5e6, 1732.5e6};

/// Runs one user, and holds the powers that both PHYs receive against Friis at each carrier.
void
ExpectFriis(Law& law, const Ptr<LteHelper>& lte, const Carriers& carriers, const std::string& what)
{
    lte->SetEnbDeviceAttribute("DlEarfcn", UintegerValue(carriers.downlinkEarfcn));
    lte->SetEnbDeviceAttribute("UlEarfcn", UintegerValue(carriers.uplinkEarfcn));
    lte->SetUeDeviceAttribute("DlEarfcn", UintegerValue(carriers.downlinkEarfcn));
    const auto cell = DynamicCast<LteEnbNetDevice>(lte->InstallEnbDevice(MakeNodes({CELL})).Get(0));
    const auto user = DynamicCast<LteUeNetDevice>(lte->InstallUeDevice(MakeNodes({USER})).Get(0));
    user->GetPhy()->SetAttribute("EnableUplinkPowerControl", BooleanValue(false));
    lte->Attach(user, cell);
    lte->ActivateDataRadioBearer(user, EpsBearer(EpsBearer::NGBR_VIDEO_TCP_DEFAULT));
    const auto listen = [](const Ptr<LteSpectrumPhy>& phy, double& dbm) {
        const auto processor = Create<LteChunkProcessor>();
        processor->AddCallback(
            ToCallback<void, const SpectrumValue&>([&dbm](const SpectrumValue& density) {
                dbm = std::max(dbm, ToDb(Integral(density)) + 30);
            }));
        phy->AddDataPowerChunkProcessor(processor);
    };
    double downlinkDbm = -INFINITY;
    double uplinkDbm = -INFINITY;
    listen(user->GetPhy()->GetDownlinkSpectrumPhy(), downlinkDbm);
    listen(cell->GetPhy()->GetUplinkSpectrumPhy(), uplinkDbm);
    RunFor(0.1);
    // The downlink schedules 24 of its 25 resource blocks.
    law.ExpectNear(downlinkDbm,
                   30 + ToDb(24 / 25.0) + FriisDb(CELL, USER, carriers.downlink),
                   0.2,
                   what + " down");
    law.ExpectNear(uplinkDbm, 10 + FriisDb(CELL, USER, carriers.uplink), 0.2, what + " up");
}

Ptr<LteHelper>
MakeByHand(Law& law, const TypeId& model)
{
    const auto lte = CreateObject<LteHelper>();
    lte->SetPathlossModelType(model);
    lte->SetPathlossModelAttribute("Scene", StringValue(law.Write("empty.yaml", EMPTY_YAML)));
    lte->SetPathlossModelAttribute("Cache", StringValue("off"));
    return lte;
}

void
EachLinkHasItsOwnFrequency(Law& law)
{
    for (const TypeId& model :
         {MrFdpfPropagationLossModel::GetTypeId(), MrFdpfSpectrumPropagationLossModel::GetTypeId()})
    {
        ExpectFriis(law, MakeByHand(law, model), BAND_1, model.GetName());
        ExpectFriis(law, MakeByHand(law, model), BAND_4, model.GetName());
    }
}

void
HelperWiresLte(Law& law)
{
    for (const bool faded : {false, true})
    {
        const auto lte = CreateObject<LteHelper>();
        MakeHelper(law, EMPTY_YAML, 0).Install(lte, faded);
        size_t trees = 0;
        RunAfter(NanoSeconds(1), [&] { trees = TreeSeries::CountBuilt(); });
        ExpectFriis(law, lte, BAND_4, faded ? "spectrum" : "scalar");
        law.Expect(trees == TreeSeries::CountBuilt(), "a tree was built after set-up");
    }
}

/// With a fading model set, ns-3 sends the downlink through the uplink's path-loss instance.
void
FadingModelDoesNotSwapFrequencies(Law& law)
{
    const Ptr<LteHelper> lte = MakeByHand(law, MrFdpfSpectrumPropagationLossModel::GetTypeId());
    lte->SetFadingModel(ConstantSpectrumPropagationLossModel::GetTypeId().GetName());
    lte->SetFadingModelAttribute("Loss", DoubleValue(0));
    ExpectFriis(law, lte, BAND_4, "with a fading model");
}

const LawSuite SUITE("lte",
                     {LAW(EachLinkHasItsOwnFrequency),
                      LAW(HelperWiresLte),
                      LAW(FadingModelDoesNotSwapFrequencies)});

} // namespace
} // namespace mrfdpf::lte_test
