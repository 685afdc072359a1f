#include "support/mimo-fixtures.h"
#include "tree/algebra/hermitian.h"

#include "ns3/three-gpp-antenna-model.h"

namespace mrfdpf::array_test
{
namespace
{

using namespace ns3;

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
    MrFdpfHelper helper = MakeHelper(law, OFFICE_CSV, CARRIER, 1);
    helper.Set("Clutter", DoubleValue(0)); // An array's elements all take its node's share of that
    const auto model = helper.CreateChannelModel();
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

const LawSuite SUITE("arrays",
                     {LAW(FreeSpaceHasRankOne),
                      LAW(ElevationAndPolarizationFollowTheStraightLine),
                      LAW(SwappingTheEndsTransposes),
                      LAW(ElementsSitAtTheirTruePlaces),
                      LAW(BlockMatrixEqualsDirectSources)});

} // namespace
} // namespace mrfdpf::array_test
