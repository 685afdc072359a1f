#include "formats/gain-table.h"
#include "support/mimo-fixtures.h"

#include "ns3/parabolic-antenna-model.h"

namespace mrfdpf::pattern_test
{
namespace
{

using namespace ns3;

Ptr<MobilityModel>
PlaceSector(const Position& position, double degrees)
{
    Ptr<MobilityModel> mobility = Place(position);
    MrFdpfNodeAntenna::Install(mobility)->SetAttribute(
        "Pattern",
        PointerValue(CreateObjectWithAttributes<ParabolicAntennaModel>("Beamwidth",
                                                                       DoubleValue(65),
                                                                       "MaxAttenuation",
                                                                       DoubleValue(30),
                                                                       "Orientation",
                                                                       DoubleValue(degrees))));
    return mobility;
}

double
SectorDb(double degrees)
{
    return -std::min(12 * std::pow(degrees / 65, 2), 30.0);
}

void
SectorIsSynthesized(Law& law)
{
    for (const double scale : {1, 2})
    {
        const auto model = MakeHelper(law, "bounds: [-5, -5, 5, 5]\nwalls: []", CARRIER, scale)
                               .Create<MrFdpfPropagationLossModel>();
        for (const bool faded : {true, false})
        {
            model->SetAttribute("Faded", BooleanValue(faded));
            const auto sector = PlaceSector({0.01, 0.02, 1}, 25);
            for (const double off : {-65, -32, -10, 0, 20, 45, 65, 150, 180, 215})
            {
                const Position there = At(Towards(25 + off) * 4.8);
                const double gainDb =
                    model->CalcRxPower(0, Place(there), sector) - FriisDb({0, 0, 1}, there);
                const std::string what = Concat(off, " degrees off, scale ", scale);
                off < 90 ? law.ExpectNear(gainDb, SectorDb(off), 1, what)
                         : law.ExpectAtMost(gainDb, -20, what);
            }
        }
    }
}

/// Both sectors face a mirror, so the straight line is 90 degrees off and the echo carries the
/// link.
void
EchoesAreWeightedByTheirOwnDirection(Law& law)
{
    const auto model = MakeHelper(law,
                                  "bounds: [0, 0, 6, 6]\nwalls: [{from: [0, 0], to: [6, 0], "
                                  "thickness: 0.01, material: metal}]",
                                  CARRIER,
                                  1)
                           .Create<MrFdpfPropagationLossModel>();
    const Position a{1, 5, 1};
    const Position b{5, 5, 1};
    const double off = std::atan2(2, 5) * 180 / PI;
    const double expected = FriisDb(a, b) + ToDb(4 / std::hypot(4, 10)) + 2 * SectorDb(off);
    law.ExpectNear(model->CalcRxPower(0, PlaceSector(a, -90), PlaceSector(b, -90)),
                   expected,
                   1,
                   "echo");
}

void
TableGivesTheGainByAzimuth(Law& law)
{
    const std::string table =
        law.Write("gain.csv", "Azimuth_deg;Gain_dB\n0;6\n90;0\n180;-9,5\n-90;0\n360;6\n");
    const auto antenna = CreateObjectWithAttributes<MrFdpfTableAntennaModel>("Table",
                                                                             StringValue(table),
                                                                             "Orientation",
                                                                             DoubleValue(90));
    law.ExpectNear(antenna->GetGainDb(Angles(PI / 4, 1)), 3, 1e-9, "between rows, across 0");
    const auto node = Place({1, 1.5, 1});
    MrFdpfNodeAntenna::Install(node)->SetAttribute("Pattern", PointerValue(antenna));
    const auto model = MakeHelper(law, EMPTY_YAML).Create<MrFdpfSpectrumPropagationLossModel>();
    const Position there{5, 2.5, 1};
    const auto received =
        model->CalcRxPowerSpectralDensity(MakeSignal(MakeDensity(CARRIER, 1e6, 3)),
                                          node,
                                          Place(there));
    law.ExpectNear(ToDb((*received)[2]),
                   FriisDb({1, 1.5, 1}, there) + 6 * std::atan(0.25) / (PI / 2),
                   0.3,
                   "link");
    law.ExpectRefusal([&] { GainTable(law.Write("bad.csv", "azimuth_deg,gain_db\n0,1\n360,2\n")); },
                      {"bad.csv:3", "another gain"});
    law.ExpectRefusal(
        [&] { GainTable(law.Write("bad.csv", "azimuth_deg,gain_db\n0,1\n3,2\n6,1\n")); },
        {"radians"});
}

void
CombiningGivesTheArrayGain(Law& law)
{
    const auto model = MakeHelper(law, EMPTY_YAML).Create<MrFdpfSpectrumPropagationLossModel>();
    model->SetAttribute("Antennas", UintegerValue(2));
    const Position a{0.5, 1, 1};
    const Position b{5.5, 2, 1};
    const auto four = Place(b);
    MrFdpfNodeAntenna::Install(four)->SetAttribute("Array", PointerValue(MakeArray(2, 2)));
    for (const auto& [combining, gain] : {std::pair{"maximum-ratio", 4}, {"eigen", 8}})
    {
        model->SetAttribute("Combining", StringValue(combining));
        const auto received =
            model->CalcRxPowerSpectralDensity(MakeSignal(MakeDensity(CARRIER, 1e6, 3)),
                                              Place(a),
                                              four);
        law.ExpectNear(ToDb((*received)[0]), FriisDb(a, b) + ToDb(gain), 0.2, combining);
    }
}

const LawSuite SUITE("patterns",
                     {LAW(SectorIsSynthesized),
                      LAW(EchoesAreWeightedByTheirOwnDirection),
                      LAW(TableGivesTheGainByAzimuth),
                      LAW(CombiningGivesTheArrayGain)});

} // namespace
} // namespace mrfdpf::pattern_test
