#include "store/tree-series.h"
#include "support/phased-array-fixtures.h"

#include "ns3/channel-condition-model.h"
#include "ns3/three-gpp-spectrum-propagation-loss-model.h"

namespace mrfdpf::phased_array_beam_test
{
namespace
{

using namespace ns3;
using PhasedLoss = MrFdpfPhasedArraySpectrumPropagationLossModel;

/// ns-3's own model decides which of the two conjugate weights aims true, in each role.
void
EightElementsGainNineDecibels(Law& law)
{
    const NodeContainer nodes = MakeNodes({{0, 0, 1.5}, At(Towards(30) * 9, 1.5)});
    const auto near = nodes.Get(0)->GetObject<MobilityModel>();
    const auto far = nodes.Get(1)->GetObject<MobilityModel>();
    const Ptr<SpectrumValue> density = MakeDensity(CARRIER, 1e6, 1);
    for (const bool transmits : {true, false})
    {
        const auto gainDb = [&](const PhasedArraySpectrumPropagationLossModel& model,
                                bool conjugate) {
            // New arrays each time: ns-3 lets a pair of them serve one 3GPP model only.
            const auto line = MakeArray(8);
            const auto single = MakeArray(1);
            single->SetBeamformingVector(single->GetBeamformingVector(Angles(0, PI / 2)));
            Steer(*line, Angles(PI / 6, PI / 2), conjugate);
            return ToDb(transmits ? TransmitBeams(model, density, near, far, line, single)
                                  : TransmitBeams(model, density, far, near, single, line));
        };
        double conjugateLead = 0;
        for (int draw = 0; draw < 20; ++draw)
        {
            const auto peer = CreateObject<ThreeGppSpectrumPropagationLossModel>();
            peer->SetChannelModelAttribute("Frequency", DoubleValue(CARRIER));
            peer->SetChannelModelAttribute("Scenario", StringValue("InH-OfficeOpen"));
            peer->SetChannelModelAttribute(
                "ChannelConditionModel",
                PointerValue(CreateObject<AlwaysLosChannelConditionModel>()));
            conjugateLead += gainDb(*peer, true) - gainDb(*peer, false);
        }
        law.ExpectAtLeast(std::abs(conjugateLead / 20), 6, "the 3GPP model's own preference");
        for (const double scale : {1, 2})
        {
            const auto model = MakeHelper(law, FIELD_YAML, CARRIER, scale).Create<PhasedLoss>();
            const double friis = FriisDb({}, {9, 0, 0});
            law.ExpectNear(gainDb(*model, conjugateLead > 0), friis + ToDb(8), 0.3, "aimed");
            law.ExpectAtMost(gainDb(*model, conjugateLead < 0), friis - 10, "at the mirror angle");
        }
    }
    Simulator::Destroy();
}

void
BeamsCostNoSolveAndPairWithTheScalar(Law& law)
{
    const MrFdpfHelper helper = MakeHelper(law, OFFICE_CSV);
    const auto absolute = helper.Create<PhasedLoss>();
    const auto normalized = helper.Create<PhasedLoss>();
    normalized->SetAttribute("Normalized", BooleanValue(true));
    const auto tx = MakeArray(8);
    const auto rx = MakeArray(8, 1, 180);
    const auto a = Place({1.5, 2, 1});
    const auto b = Place({6.5, 1, 1});
    const Ptr<SpectrumValue> density = MakeDensity(CARRIER, 1e6, 15);
    const auto elements = helper.CreateChannelModel();
    const auto h =
        elements->GetChannelMatrix(a->GetPosition(), *tx, b->GetPosition(), *rx, {CARRIER + 2e6});
    const size_t trees = TreeSeries::CountBuilt();
    *density = 0;
    (*density)[9] = 1;
    for (const double azimuth : {-0.7, 0.2})
    {
        Steer(*tx, Angles(azimuth, PI / 2), true);
        Steer(*rx, Angles(PI - 2 * azimuth, PI / 2), true);
        Complex expected;
        for (size_t pair = 0; pair < 64; ++pair)
        {
            const Complex receive = rx->GetBeamformingVector()[pair / 8];
            expected += (MR_FDPF_CONJUGATES_RECEIVE_BEAM ? std::conj(receive) : receive) *
                        h[pair / 8][pair % 8][0] * tx->GetBeamformingVector()[pair % 8];
        }
        const double gainDb = ToDb(TransmitBeams(*absolute, density, a, b, tx, rx));
        law.ExpectNear(gainDb, ToDb(std::norm(expected)), 1e-3, "u H s");
        law.ExpectNear(ToDb(TransmitBeams(*normalized, density, a, b, tx, rx)) +
                           helper.Create<MrFdpfPropagationLossModel>()->CalcRxPower(0, a, b),
                       gainDb,
                       1e-9,
                       "product");
    }
    law.Expect(TreeSeries::CountBuilt() == trees, "a beam built a tree");
}

/// Two arrays keep their weights and take turns to send, as on a TDD link.
void
OnlyTheTransposeRuleIsReciprocal(Law& law)
{
    const auto a = Place({0, 0, 1});
    const auto b = Place(At(Towards(30) * 9));
    const auto aArray = MakeArray(8);
    const auto bArray = MakeArray(8);
    const Ptr<SpectrumValue> density = MakeDensity(CARRIER, 1e6, 1);
    const double aimedDb = FriisDb({}, {9, 0, 0}) + ToDb(64);
    for (const bool conjugates : {false, true})
    {
        const auto model = MakeHelper(law, FIELD_YAML).Create<PhasedLoss>();
        model->SetAttribute("ConjugateReceiveBeam", BooleanValue(conjugates));
        Steer(*aArray, Angles(PI / 6, PI / 2), true);
        Steer(*bArray, Angles(PI / 6 - PI, PI / 2), !conjugates);
        const CapturedErrors errors;
        const double forthDb = ToDb(TransmitBeams(*model, density, a, b, aArray, bArray));
        law.ExpectNear(forthDb, aimedDb, 0.3, "forth");
        law.Expect(errors.GetText().empty(), "a warning after one direction");
        const double backDb = ToDb(TransmitBeams(*model, density, b, a, bArray, aArray));
        if (conjugates)
        {
            law.ExpectAtMost(backDb, aimedDb - 20, "back, at the mirror angles");
            law.ExpectText(errors.GetText(), {"ConjugateReceiveBeam"});
        }
        else
        {
            law.ExpectNear(backDb, forthDb, 1e-6, "back");
            law.Expect(errors.GetText().empty(), "a warning on a reciprocal link");
        }
    }
}

void
HelpersChannelGivesFriisAndTheBeams(Law& law)
{
    const Position far{9, 0, 1};
    for (const bool delayed : {true, false})
    {
        const auto channel = MakeHelper(law, FIELD_YAML).CreatePhasedArrayChannel(delayed);
        const auto signal = Create<SpectrumSignalParameters>();
        signal->psd = MakeDensity(CARRIER, 1e6, 1);
        const auto makePhy = [&](const Position& position) {
            const auto array = MakeArray(8);
            Steer(*array, Angles(0, PI / 2), false); // Broadside, where all rules agree
            return CreateObject<ArrayPhy>(position, array, signal->psd->GetSpectrumModel());
        };
        const auto receiver = makePhy(far);
        signal->txPhy = makePhy({0, 0, 1});
        channel->AddRx(receiver);
        channel->StartTx(signal);
        Simulator::Run();
        law.ExpectNear(ToDb(receiver->density), FriisDb({0, 0, 1}, far) + ToDb(64), 0.3, "gain");
        law.ExpectNear(receiver->arrival.GetSeconds(),
                       delayed ? far.x / SPEED_OF_LIGHT : 0,
                       1e-9,
                       "delay");
        Simulator::Destroy();
    }
}

const LawSuite SUITE("beams",
                     {LAW(EightElementsGainNineDecibels),
                      LAW(BeamsCostNoSolveAndPairWithTheScalar),
                      LAW(OnlyTheTransposeRuleIsReciprocal),
                      LAW(HelpersChannelGivesFriisAndTheBeams)});

} // namespace
} // namespace mrfdpf::phased_array_beam_test
