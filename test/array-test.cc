#include "channel/hermitian.h"
#include "channel/tree-series.h"
#include "mimo-fixtures.h"

#include "ns3/channel-condition-model.h"
#include "ns3/three-gpp-antenna-model.h"
#include "ns3/three-gpp-spectrum-propagation-loss-model.h"

namespace mrfdpf
{
namespace
{

using namespace ns3;
using PhasedLoss = MrFdpfPhasedArraySpectrumPropagationLossModel;

constexpr auto FIELD_YAML = "bounds: [-1, -1, 9, 6]\nwalls: []\n";

void
Steer(PhasedArrayModel& array, const Angles& angles, bool conjugate)
{
    PhasedArrayModel::ComplexVector weights = array.GetBeamformingVector(angles);
    for (size_t i = 0; conjugate && i < 8; ++i)
    {
        weights[i] = std::conj(weights[i]);
    }
    array.SetBeamformingVector(weights);
}

/// ns-3's own model decides which of the two conjugate weights aims true, in each role.
void
EightElementsGainNineDecibels(Law& law)
{
    const NodeContainer nodes = MakeNodes({{0, 0, 1.5}, At(Towards(30) * 9, 1.5)});
    const auto near = nodes.Get(0)->GetObject<MobilityModel>();
    const auto far = nodes.Get(1)->GetObject<MobilityModel>();
    const Ptr<SpectrumValue> density = MakeDensity(CARRIER, 1e6, 1);
    const auto line = MakeArray(8);
    const auto single = MakeArray(1);
    single->SetBeamformingVector(single->GetBeamformingVector(Angles(0, PI / 2)));
    for (const bool transmits : {true, false})
    {
        const auto gainDb = [&](const PhasedArraySpectrumPropagationLossModel& model,
                                bool conjugate) {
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
FreeSpaceHasRankOne(Law& law)
{
    for (const double scale : {1, 2})
    {
        const auto model = MakeHelper(law, FIELD_YAML, CARRIER, scale).CreateChannelModel();
        const Eigen::VectorXd gains =
            FindModeGains(FromNested(model->GetCarrierMatrix({0, 0, 1},
                                                             *MakeArray(8),
                                                             ToVector(At(Towards(30) * 9)),
                                                             *MakeArray(8))));
        // The wavefront's curvature across both arrays leaves the second mode 21 dB down.
        law.ExpectAtMost(ToDb(gains[1] / gains[0]), -20, "second mode");
        law.ExpectNear(ToDb(gains[0]), FriisDb({}, {9, 0, 0}) + ToDb(64), 0.2, "first mode");
    }
}

void
ElevationAndPolarizationFollowTheStraightLine(Law& law)
{
    MrFdpfHelper helper = MakeHelper(law, FIELD_YAML);
    helper.Set("CrossPolarRatio", DoubleValue(17));
    const auto model = helper.CreateChannelModel();
    const Position tx{0, 0, 4};
    const Position rx{6, 1, 1};
    const auto column = MakeArray(1, 2);
    const auto element = CreateObject<ThreeGppAntennaModel>();
    column->SetAntennaElement(element);
    const MrFdpfChannelModel::Matrix h =
        model->GetCarrierMatrix(ToVector(tx), *column, ToVector(rx), *MakeArray(1));
    const Angles down(ToVector(rx), ToVector(tx));
    law.ExpectNear(ToDb(std::norm(h[0][0])),
                   FriisDb(tx, rx) + element->GetGainDb(down),
                   0.3,
                   "element gain");
    law.ExpectNear(std::arg(h[0][1] / h[0][0]),
                   PI * std::cos(down.GetInclination()),
                   0.03,
                   "phase of the upper element");
    const auto crossed = MakeArray(1);
    crossed->SetAttribute("PolSlantAngle", DoubleValue(PI / 2));
    law.ExpectNear(
        ToDb(std::norm(
            model->GetCarrierMatrix(ToVector(tx), *crossed, ToVector(rx), *MakeArray(1))[0][0])),
        FriisDb(tx, rx) - 17,
        0.1,
        "crossed");
}

void
SwappingTheEndsTransposes(Law& law)
{
    const auto model = MakeHelper(law, OFFICE_CSV).CreateChannelModel();
    const auto a = MakeArray(3, 2, 20);
    a->SetAntennaElement(CreateObject<ThreeGppAntennaModel>());
    const auto b = MakeArray(2, 1, -70);
    const std::vector<double> frequencies{CARRIER - 4e6, CARRIER + 7e6};
    const auto forth = model->GetChannelMatrix({1.5, 2, 2}, *a, {6.5, 1, 1}, *b, frequencies);
    const auto back = model->GetChannelMatrix({6.5, 1, 1}, *b, {1.5, 2, 2}, *a, frequencies);
    law.Expect(forth.size() == 2 && forth[0].size() == 6 && back.size() == 6, "shape");
    for (size_t rx = 0; rx < 2; ++rx)
    {
        for (size_t tx = 0; tx < 6; ++tx)
        {
            law.ExpectAtMost(ErrorDb(back[tx][rx], forth[rx][tx]), -200, "transpose");
        }
    }
}

/// Each pair of elements is also a link of its own, which the scalar route solves.
void
ElementsSitAtTheirTruePlaces(Law& law)
{
    const auto model = MakeHelper(law, OFFICE_CSV, CARRIER, 1).CreateChannelModel();
    const Vector tx(6.5, 1, 1);
    const Vector rx(1.5, 2, 1);
    const auto txArray = MakeArray(3, 1, 40);
    const auto rxArray = MakeArray(2);
    const auto h = model->GetChannelMatrix(tx, *txArray, rx, *rxArray, {CARRIER + 3e6});
    const auto place = [](const Vector& node, const Vector& at) {
        return Vector(node.x + at.x * WAVELENGTH, node.y + at.y * WAVELENGTH, node.z);
    };
    std::vector<Complex> together;
    std::vector<Complex> apart;
    for (size_t pair = 0; pair < 6; ++pair)
    {
        together.push_back(h[pair / 3][pair % 3][0]);
        apart.push_back(
            model->GetFrequencyResponse(place(tx, txArray->GetElementLocation(pair % 3)),
                                        place(rx, rxArray->GetElementLocation(pair / 3)),
                                        {CARRIER + 3e6})[0]);
    }
    law.ExpectAtMost(ErrorDb(together, apart), -30, "against single links");
}

void
BlockMatrixEqualsDirectSources(Law& law)
{
    const auto model = MakeHelper(law, OFFICE_CSV, CARRIER, 1).CreateChannelModel();
    const auto sector = MakeArray(2, 1, 30);
    sector->SetAntennaElement(CreateObject<ThreeGppAntennaModel>());
    size_t fewerModes = 0;
    for (const double tolerance : {1e-2, 1e-4})
    {
        const MrFdpfBlockLink blocks(*model, {2.6, 2, 1}, {6.5, 1, 1}, 0.45, tolerance);
        law.Expect(blocks.GetNumModes() > fewerModes, "a tighter tolerance keeps more modes");
        fewerModes = blocks.GetNumModes();
        for (const Position& shift : DrawPositions(Rectangle{}.Grown(0.15), 6))
        {
            const Vector tx(2.6 + shift.x, 2 + shift.y, 1);
            const Vector rx(6.5 + shift.y, 1 - shift.x, 1);
            const Eigen::MatrixXcd direct =
                FromNested(model->GetCarrierMatrix(tx, *sector, rx, *MakeArray(3)));
            const double error =
                (FromNested(blocks.GetChannelMatrix(tx, *sector, rx, *MakeArray(3))) - direct)
                    .norm() /
                direct.norm();
            law.ExpectAtMost(error, tolerance, "equation (14)");
            law.Expect(error > 0, "the link went through the tree");
        }
    }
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

#if MR_FDPF_HAS_PORTS
void
PortsFillTheChannelMatrix(Law& law)
{
    MrFdpfHelper helper = MakeHelper(law, FIELD_YAML);
    helper.Set("CrossPolarRatio", DoubleValue(20));
    const auto makeDual = [](double bearing) {
        const auto array = MakeArray(4, 1, bearing);
        array->SetAttribute("IsDualPolarized", BooleanValue(true));
        array->SetNumHorizontalPorts(2);
        PhasedArrayModel::ComplexVector weights(8);
        weights[0] = weights[1] = std::sqrt(0.5);
        array->SetBeamformingVector(weights);
        return array;
    };
    const auto signal = Create<SpectrumSignalParameters>();
    signal->psd = MakeDensity(CARRIER, 1e6, 3);
    *signal->psd = 4;
    const auto precoding = Create<ComplexMatrixArray>(4, 1, 3);
    precoding->Elem(2, 0, 1) = 1;
    signal->precodingMatrix = precoding;
    const auto received =
        helper.Create<PhasedLoss>()->CalcRxPowerSpectralDensity(signal,
                                                                Place({0, 0, 1}),
                                                                Place({8.5, 0.18, 1}),
                                                                makeDual(0),
                                                                makeDual(180));
    const ComplexMatrixArray& h = *received->spectrumChannelMatrix;
    law.Expect(h.GetNumRows() == 4 && h.GetNumCols() == 4 && h.GetNumPages() == 3, "shape");
    const double portDb = ToDb(4) + FriisDb({}, {8.5, 0, 0}) + 2 * ToDb(2);
    law.ExpectNear(ToDb(std::norm(h(1, 0, 1))), portDb, 0.2, "like polarizations");
    law.ExpectNear(ToDb(std::norm(h(3, 2, 1))), portDb, 0.2, "the second polarization");
    law.ExpectNear(ToDb(std::norm(h(2, 0, 1))), portDb - 20, 0.2, "crossed polarizations");
    law.ExpectNear(ToDb((*received->psd)[1]), portDb + ToDb(2.02), 0.2, "precoded");
    law.Expect((*received->psd)[0] == 0 && (*signal->psd)[0] == 4, "an empty page, and the input");
}
#endif

const LawSuite SUITE("arrays", {
    LAW(EightElementsGainNineDecibels), LAW(FreeSpaceHasRankOne),
        LAW(ElevationAndPolarizationFollowTheStraightLine), LAW(SwappingTheEndsTransposes),
        LAW(ElementsSitAtTheirTruePlaces), LAW(BlockMatrixEqualsDirectSources),
#if MR_FDPF_HAS_PORTS
        LAW(PortsFillTheChannelMatrix),
#endif
        LAW(BeamsCostNoSolveAndPairWithTheScalar)
});

} // namespace
} // namespace mrfdpf
