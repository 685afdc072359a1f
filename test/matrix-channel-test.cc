#include "support/phased-array-fixtures.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/three-gpp-spectrum-propagation-loss-model.h"

namespace mrfdpf::matrix_channel_test
{
namespace
{

using namespace ns3;
using Matrix = MatrixBasedChannelModel::ChannelMatrix;

constexpr double BLOCK = 360e3;

/// @return the power of each tap between the first two elements
Eigen::ArrayXd
ListPowers(const Matrix& matrix)
{
#if MR_FDPF_HAS_MATRIX_ARRAY
    Eigen::ArrayXd powers(matrix.m_channel.GetNumPages());
    for (Eigen::Index tap = 0; tap < powers.size(); ++tap)
    {
        powers[tap] = std::norm(matrix.m_channel(0, 0, tap));
    }
    return powers;
#else
    const auto& taps = matrix.m_channel[0][0];
    return Eigen::ArrayXcd::Map(taps.data(), static_cast<Eigen::Index>(taps.size())).abs2();
#endif
}

/// @return the worst bin's difference in dB, but for those over 20 dB under the mean
double
CompareBins(const SpectrumValue& actual, const SpectrumValue& expected)
{
    const double mean = Sum(expected) / expected.GetValuesN();
    double worst = 0;
    for (size_t bin = 0; bin < expected.GetValuesN(); ++bin)
    {
        const double apart = std::abs(ToDb(actual[bin] / expected[bin]));
        worst = expected[bin] < 0.01 * mean || apart <= worst ? worst : apart;
    }
    return worst;
}

/// ns-3's own model on our taps and beside our scalar model, against our phased one.
struct Rivals
{
    Rivals(MrFdpfHelper helper, double bandwidth, const std::vector<Position>& places)
        : density(MakeDensity(CARRIER, BLOCK, static_cast<int>(bandwidth / BLOCK))),
          nodes(MakeNodes(places))
    {
        helper.Set("Bandwidth", DoubleValue(bandwidth));
        taps = helper.Create<MrFdpfMatrixChannelModel>();
        stock->SetChannelModel(taps);
        scalar = helper.Create<MrFdpfPropagationLossModel>();
        phased = helper.Create<MrFdpfPhasedArraySpectrumPropagationLossModel>();
        Steer(*arrays[0], Angles(0.3, PI / 2), true);
        Steer(*arrays[1], Angles(2.5, 1.3), true);
    }

    Ptr<MobilityModel> GetPlace(uint32_t node) const
    {
        return nodes.Get(node)->GetObject<MobilityModel>();
    }

    void ExpectAlike(Law& law, const std::string& what) const
    {
        for (const uint32_t from : {0, 1, 0})
        {
            const auto receive = [&](const PhasedArraySpectrumPropagationLossModel& model) {
                return ReceiveBeams(model,
                                    density,
                                    GetPlace(from),
                                    GetPlace(1 - from),
                                    arrays[from],
                                    arrays[1 - from]);
            };
            const double gain = FromDb(scalar->CalcRxPower(0, GetPlace(from), GetPlace(1 - from)));
            law.ExpectAtMost(CompareBins(receive(*stock) * gain, receive(*phased)),
                             1,
                             Concat(what, ", from node ", from));
        }
    }

    Ptr<SpectrumValue> density;
    NodeContainer nodes;
    std::array<Ptr<PhasedArrayModel>, 2> arrays{MakeArray(4, 2), MakeArray(2, 1, 180)};
    Ptr<MrFdpfMatrixChannelModel> taps;
    Ptr<ThreeGppSpectrumPropagationLossModel> stock{
        CreateObject<ThreeGppSpectrumPropagationLossModel>()};
    Ptr<MrFdpfPropagationLossModel> scalar;
    Ptr<MrFdpfPhasedArraySpectrumPropagationLossModel> phased;
};

void
StockModelGivesThePhasedModelsBlocks(Law& law)
{
    for (const double bandwidth : {20e6, 100e6})
    {
        const Rivals rivals(MakeHelper(law, OFFICE_CSV, CARRIER, 4),
                            bandwidth,
                            {{1.5, 2, 2.5}, {6.5, 1, 1}});
        // All at one simulated time, by which the stock model tells matrices apart.
        for (const Position& place : {Position{2.1, 4, 1}, {4.2, 1.5, 1}, {6.8, 3.9, 1}})
        {
            rivals.GetPlace(1)->SetPosition(ToVector(place));
            for (const double azimuth : {-1.0, 0.2})
            {
                Steer(*rivals.arrays[0], Angles(azimuth, PI / 2), true);
                rivals.ExpectAlike(law, Concat(bandwidth, " Hz to x = ", place.x));
            }
        }
        Simulator::Destroy();
    }
}

void
TapsFollowNodesDoorsAndPeople(Law& law)
{
    const MrFdpfHelper building = MakeHelper(
        law,
        "bounds: [0, 0, 6, 4]\n"
        "walls: [{from: [3, 0], to: [3, 4], thickness: 0.2, material: concrete},\n"
        "        {from: [0, 4], to: [6, 4], thickness: 0.2, material: concrete}]\n"
        "openings: [{name: door, from: [3, 1], to: [3, 2.5], thickness: 0.01, material: metal}]\n",
        CARRIER,
        3);
    Rivals rivals(building, 20e6, {});
    rivals.nodes.Create(2);
    for (const uint32_t node : {0, 1})
    {
        const auto walk = CreateObject<ConstantVelocityMobilityModel>();
        walk->SetPosition({1 + 4.0 * node, 1.2, 1});
        walk->SetVelocity({0.4 - 0.9 * node, 1.1 - 0.6 * node, 0});
        rivals.nodes.Get(node)->AggregateObject(walk);
    }
    RunAfter(Seconds(0.31), [&] { rivals.ExpectAlike(law, "walking"); });
    RunAfter(Seconds(0.77), [&] {
        rivals.ExpectAlike(law, "further on");
        building.SetDoorOpen("door", true);
        rivals.ExpectAlike(law, "through the door");
        const Ptr<MobilityModel> person = Place({2.2, 1.9, 0});
        building.AddPerson(person);
        rivals.ExpectAlike(law, "past a person");
        person->SetPosition({3.9, 2.6, 0});
        rivals.ExpectAlike(law, "who has moved");
    });
    RunFor(1);
}

void
FreeSpaceIsOneTapOfUnitPower(Law& law)
{
    const Position far = At(Towards(30) * 8, 1);
    const Rivals rivals(MakeHelper(law, FIELD_YAML), 40e6, {{0, 0, 3}, far});
    const auto matrix =
        rivals.taps->GetChannel(rivals.GetPlace(0), rivals.GetPlace(1), MakeArray(1), MakeArray(1));
    const auto params = rivals.taps->GetParams(rivals.GetPlace(0), rivals.GetPlace(1));
    const Eigen::ArrayXd powers = ListPowers(*matrix);
    Eigen::Index tap = 0;
    law.ExpectNear(ToDb(powers.maxCoeff(&tap)), 0, 0.3, "the strongest tap");
    law.ExpectNear(ToDb(powers.sum()), 0, 0.3, "all taps");
    law.ExpectNear(params->m_delay.size(), powers.size(), 0, "a delay for each tap");
    law.ExpectNear(params->m_delay[tap], std::hypot(8, 2) / SPEED_OF_LIGHT, 1e-12, "its delay");
    const double down = std::atan2(2, 8) * 180 / PI;
    using Model = MatrixBasedChannelModel;
    law.ExpectNear(params->m_angle[Model::AOD_INDEX][tap], 30, 1, "departure");
    law.ExpectNear(params->m_angle[Model::AOA_INDEX][tap], -150, 1, "arrival");
    law.ExpectNear(params->m_angle[Model::ZOD_INDEX][tap], 90 + down, 1, "downwards");
    law.ExpectNear(params->m_angle[Model::ZOA_INDEX][tap], 90 - down, 1, "from above");
    Simulator::Destroy();
}

void
AnEchosTapPointsAtItsMirror(Law& law)
{
    const Rivals rivals(MakeHelper(law,
                                   "bounds: [-2, -1, 5, 6]\nwalls: [{from: [-2, 0], to: [5, 0], "
                                   "thickness: 0.01, material: metal}]\n"),
                        160e6,
                        {{0, 5, 1}, {3, 5, 1}});
    const auto params = rivals.taps->GetParams(rivals.GetPlace(0), rivals.GetPlace(1));
    const Eigen::ArrayXd delays =
        Eigen::ArrayXd::Map(params->m_delay.data(), static_cast<int>(params->m_delay.size()));
    Eigen::Index tap = 0;
    (delays - std::hypot(3, 10) / SPEED_OF_LIGHT).abs().minCoeff(&tap);
    const double down = std::atan2(10, 3) * 180 / PI;
    law.ExpectNear(params->m_angle[MatrixBasedChannelModel::AOD_INDEX][tap], -down, 6, "departure");
    law.ExpectNear(params->m_angle[MatrixBasedChannelModel::AOA_INDEX][tap],
                   down - 180,
                   6,
                   "arrival");
    Simulator::Destroy();
}

void
TapsStayWithinTheirCount(Law& law)
{
    const Rivals rivals(MakeHelper(law, OFFICE_CSV, CARRIER, 2),
                        400e6,
                        {{1.5, 2, 1}, {6.8, 3.9, 1}});
    const auto getMatrix = [&] {
        return rivals.taps->GetChannel(rivals.GetPlace(0),
                                       rivals.GetPlace(1),
                                       rivals.arrays[0],
                                       rivals.arrays[1]);
    };
    rivals.ExpectAlike(law, "400 MHz");
    law.ExpectAtMost(ListPowers(*getMatrix()).size(), UINT8_MAX, "taps");
    law.Expect(rivals.taps->SetAttributeFailSafe("MaxTaps", UintegerValue(256)) !=
                   MR_FDPF_COUNTS_TAPS_IN_BYTES,
               "more than this release counts");
    rivals.taps->SetAttribute("MaxTaps", UintegerValue(12));
    law.ExpectFatal(getMatrix, {"more than 12 taps", "MaxTaps"});
    Simulator::Destroy();
}

/// @return what arrives when one node sends to another, each with a PHY that has an array
SpectrumValue
Send(const Ptr<SpectrumChannel>& channel, const Ptr<SpectrumValue>& density)
{
    std::vector<Ptr<ArrayPhy>> phys;
    for (const Position& place : {Position{1.5, 2, 2.5}, {6.5, 1, 1}})
    {
        phys.push_back(InstallArrayPhy(place, MakeArray(4), density->GetSpectrumModel()));
        channel->AddRx(phys.back());
    }
    const auto signal = Create<SpectrumSignalParameters>();
    signal->psd = density;
    signal->txPhy = phys[0];
    RunAfter(Seconds(0.1), [&] { channel->StartTx(signal); });
    RunFor(1);
    return *phys[1]->received;
}

void
HelpersChannelTakesTheSignalsBand(Law& law)
{
    const Ptr<SpectrumValue> density = MakeDensity(3.5e9, BLOCK, 106);
    const MrFdpfHelper building = MakeHelper(law, OFFICE_CSV, 0, 4);
    const SpectrumValue byTaps = Send(building.CreateMatrixChannel(), density);
    const SpectrumValue phased = Send(building.CreatePhasedArrayChannel(), density);
    law.ExpectAtMost(CompareBins(byTaps, phased), 1, "against the phased model");

    law.ExpectFatal(
        [&] { Send(MakeHelper(law, OFFICE_CSV, 3.5e9, 4).CreateMatrixChannel(), density); },
        {"38.16", "Bandwidth"});
}

const LawSuite SUITE("taps",
                     {LAW(StockModelGivesThePhasedModelsBlocks),
                      LAW(TapsFollowNodesDoorsAndPeople),
                      LAW(FreeSpaceIsOneTapOfUnitPower),
                      LAW(AnEchosTapPointsAtItsMirror),
                      LAW(TapsStayWithinTheirCount),
                      LAW(HelpersChannelTakesTheSignalsBand)});

} // namespace
} // namespace mrfdpf::matrix_channel_test
