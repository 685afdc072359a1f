#include "channel/forecast.h"
#include "statistics/delay-statistics.h"
#include "store/tree-series.h"
#include "support/mimo-fixtures.h"
#include "support/volume-fixtures.h"

#include "ns3/three-gpp-antenna-model.h"

#if MR_FDPF_HAS_PHASED_LOSS
#include "support/phased-array-fixtures.h"
#endif

namespace mrfdpf::volume_model_test
{
namespace
{

using namespace ns3;

constexpr auto ROOM = "floor: {thickness: 0.15, material: concrete}\n"
                      "ceiling: {elevation: 1.4, thickness: 0.02, material: plasterboard}\n"
                      "walls:\n"
                      "  - {from: [0, 0], to: [2.4, 0], thickness: 0.12, material: brick}\n"
                      "  - {from: [2.4, 0], to: [2.4, 1.6], thickness: 0.12, material: brick}\n"
                      "  - {from: [0, 1.6], to: [0, 0], thickness: 0.01, material: glass}\n"
                      "boxes: [{from: [1.1, 0.5, 0], to: [1.4, 0.9, 0.8], material: metal}]\n";
constexpr Position NEAR{0.5, 0.6, 0.5};
constexpr Position FAR{2.0, 1.1, 0.9};
constexpr double SCALE = 8;
constexpr auto EMPTY = "bounds: [0, 0, 3.6, 2, 0, 3.2]\nwalls: []\n";

void
OneTreeServesTheBand(Law& law)
{
    Settings settings = InSpace(CARRIER, 12);
    // The second receiver is so near that its taps share cells with the transmitter's.
    const auto solve = [&](BandMethod method, size_t points) {
        settings.method = method;
        const std::shared_ptr<Channel> channel = OpenScene(law, ROOM, settings);
        return std::array{channel->GetResponse(NEAR, FAR, SpreadOverBand(settings, points)),
                          channel->GetResponse(NEAR,
                                               NEAR + Position{0.2, 0.1, 0.05},
                                               SpreadOverBand(settings, points))};
    };
    const auto exact = solve(BandMethod::EXACT, 4);
    const size_t before = TreeSeries::CountBuilt();
    const auto projected = solve(BandMethod::KRYLOV, 4);
    law.ExpectNear(static_cast<double>(TreeSeries::CountBuilt() - before), 1, 0, "trees");
    const auto interpolated = solve(BandMethod::AUTO, 4);
    for (const int link : {0, 1})
    {
        law.ExpectAtMost(ErrorDb(projected[link], exact[link]), -30, "Krylov");
        law.ExpectAtMost(ErrorDb(interpolated[link], exact[link]), -30, "interpolation");
    }
    settings.bandwidth = 1e6;
    settings.toleranceDb = -60;
    law.ExpectAtMost(ErrorDb(solve(BandMethod::SERIES, 2)[0], solve(BandMethod::EXACT, 2)[0]),
                     -60,
                     "series");
}

/// Echoes in a small open room die within nanoseconds, so no band of it has a narrow peak.
void
ExpectNoPeak(Law& law, const std::string& scene, const Position& tx, const Position& rx)
{
    Settings settings = InSpace(CARRIER, 12);
    settings.method = BandMethod::KRYLOV;
    settings.toleranceDb = -45;
    const std::vector<Complex> response =
        OpenScene(law, scene, settings)->GetResponse(tx, rx, SpreadOverBand(settings, 401));
    for (size_t i = 5; i + 5 < response.size(); ++i)
    {
        law.ExpectAtMost(std::abs((response[i - 5] + response[i + 5]) / (2.0 * response[i]) - 1.0),
                         0.01,
                         "bend over 0.5 MHz");
    }
}

void
SheetsAndBorderDoNotRing(Law& law)
{
    ExpectNoPeak(law, ROOM, NEAR, {2.3, 0.1, 1.38});
}

void
NearlyLosslessSheetsDoNotRing(Law& law)
{
    ExpectNoPeak(law,
                 "bounds: [0, 0, 2.4, 1.8, 0, 1.6]\n"
                 "floor: {thickness: 0.03, material: marble}\n"
                 "walls:\n"
                 "  - {from: [0.69, 0], to: [1.51, 1.8], thickness: 0.012, material: glass}\n"
                 "  - {from: [1.08, 0], to: [1.91, 1.8], thickness: 0.03, material: marble}\n"
                 "  - {from: [0.83, 0], to: [0.55, 1.8], thickness: 0.012, material: glass}\n",
                 {0.116, 1.202, 0.257},
                 {1.136, 0.885, 0.003});
}

/// A mean over a wavelength cannot fall much in a fraction of one, on the same side of a wall.
void
LocalMeanIsSmoothAlongASlantedWall(Law& law)
{
    const std::shared_ptr<Channel> channel =
        OpenScene(law,
                  "bounds: [0, 0, 4, 3.2, 0.6, 1.8]\n"
                  "walls:\n"
                  "  - {from: [0, 3], to: [4, 3], thickness: 0.01, material: glass}\n"
                  "  - {from: [1.6, 0], to: [3, 3], thickness: 0.2, material: concrete}\n",
                  InSpace(CARRIER, 6));
    const Position tx{0.8, 1.6, 1.3};
    for (int step = 0; step < 58; ++step)
    {
        const double y = 0.05 * step;
        const Position beside{1.6 + y * 1.4 / 3 - 0.12, y, 1.2};
        law.ExpectNear(MeanDb(*channel, tx, beside),
                       MeanDb(*channel, tx, beside - Position{0.25, 0, 0}),
                       5,
                       Concat("at y = ", y));
    }
}

/// The field dies at metal, and a niche in its staircase sees little else.
void
LocalMeanInACornerIsThatOfManyPoints(Law& law)
{
    constexpr double RADIUS = 6 * WAVELENGTH;
    const std::shared_ptr<Channel> channel =
        OpenScene(law,
                  "bounds: [0, 0, 4.8, 3.2, 0, 1.4]\n"
                  "floor: {thickness: 0.15, material: concrete}\n"
                  "walls:\n"
                  "  - {from: [0, 3], to: [4.8, 3], thickness: 0.2, material: concrete}\n"
                  "  - {from: [1.6, 0], to: [3, 3], thickness: 0.012, material: metal}\n",
                  InSpace(CARRIER, 6));
    const auto findFace = [](double y) { return 1.59 + y * 1.4 / 3; };
    const Position tx{0.6, 1.6, 0.8};
    for (int step = 0; step < 7; ++step)
    {
        const double y = 2.64 + 0.04 * step;
        const Position rx{findFace(y), y, 0.7};
        double power = 0;
        double weights = 0;
        Box{{-7, -7, -7}, {15, 15, 15}}.ForEachCell([&](const Index3& at) {
            const Position place = rx + Position{0.1 * at[0], 0.1 * at[1], 0.095 * at[2]};
            const double weight = 1 - std::pow(place.GetDistance(rx) / RADIUS, 2);
            if (weight > 0 && place.y < 2.9 && place.x < findFace(place.y))
            {
                power += weight * std::norm(channel->GetPointResponse(tx, {place, true}));
                weights += weight;
            }
        });
        law.ExpectNear(MeanDb(*channel, tx, rx), ToDb(power / weights), 1.5, Concat("at y = ", y));
    }
}

void
AnswerDependsOnThePlacesAlone(Law& law)
{
    Settings settings = InSpace(CARRIER, SCALE);
    const std::shared_ptr<Channel> channel = OpenScene(law, ROOM, settings);
    const Complex point = channel->GetPointResponse(NEAR, FAR);
    const double mean = channel->GetMeanGain(NEAR, FAR);
    Engine& engine = channel->GetEngine();
    law.ExpectNear(std::abs(engine.Sample(FAR, NEAR)[0] / engine.Sample(NEAR, FAR)[0] - 1.0),
                   0,
                   1e-3,
                   "reciprocity");
    law.ExpectNear(std::abs(channel->GetPointResponse(NEAR, {FAR, true}) / point - 1.0),
                   0,
                   1e-3,
                   "moving");
    law.ExpectNear(std::abs(channel->GetPointResponse({NEAR, true}, FAR) / point - 1.0),
                   0,
                   1e-3,
                   "the other moving");
    law.ExpectNear(channel->MapMeanGain(FAR, {{1, 1, 1}, NEAR})[1] / mean, 1, 1e-6, "map");
    settings.doublePrecision = true;
    law.ExpectNear(
        std::abs(OpenScene(law, ROOM, settings)->GetPointResponse(NEAR, FAR) / point - 1.0),
        0,
        1e-3,
        "in double");
}

MrFdpfHelper
MakeHelperInSpace(Law& law, const std::string& scene)
{
    MrFdpfHelper helper = MakeHelper(law, scene, METRE_WAVES, 1);
    helper.Set("Engine", StringValue("3d"));
    helper.Set("Bandwidth", DoubleValue(4e6));
    return helper;
}

void
LossModelsHearADipole(Law& law)
{
    const MrFdpfHelper helper =
        MakeHelperInSpace(law, "bounds: [0, 0, 3, 0.5, 0, 2.5]\nwalls: []\n");
    const Position from{0.2, 0.2, 0.3};
    const Position to{2.7, 0.3, 2.1};
    const auto exactDb = [&](double frequency) {
        return ToAmplitudeDb(CoupleDipoles(from, {0, 0, 1}, to, {0, 0, 1}, frequency));
    };
    law.ExpectNear(
        helper.Create<MrFdpfPropagationLossModel>()->CalcRxPower(0, Place(from), Place(to)),
        exactDb(METRE_WAVES),
        0.5,
        "scalar");
    const SpectrumValue received = Transmit(*helper.Create<MrFdpfSpectrumPropagationLossModel>(),
                                            MakeDensity(METRE_WAVES, 1e6, 3),
                                            from,
                                            to);
    for (const int bin : {0, 1, 2})
    {
        law.ExpectNear(ToDb(received[bin]),
                       exactDb(METRE_WAVES + (bin - 1) * 1e6),
                       0.5,
                       "spectrum");
    }
    law.ExpectNear(
        helper.Create<MrFdpfPropagationDelayModel>()->GetDelay(Place(from), Place(to)).GetSeconds(),
        from.GetDistance(to) / SPEED_OF_LIGHT,
        1e-9,
        "delay");
}

#if MR_FDPF_HAS_PHASED_LOSS
void
ColumnOfDipolesHasItsArrayGain(Law& law)
{
    const auto model = MakeHelperInSpace(law, "bounds: [0, 0, 12, 0.4, 0, 2]\nwalls: []\n")
                           .Create<MrFdpfPhasedArraySpectrumPropagationLossModel>();
    const Position from{0.2, 0.2, 0.25};
    const Position to{11.8, 0.2, 1};
    const std::array arrays{MakeArray(1, 4), MakeArray(1)};
    for (const Ptr<PhasedArrayModel>& array : arrays)
    {
        array->SetBeamformingVector(array->GetBeamformingVector(Angles(0, PI / 2)));
    }
    const double received = TransmitBeams(*model,
                                          MakeDensity(METRE_WAVES, 1e6, 2),
                                          Place(from),
                                          Place(to),
                                          arrays[0],
                                          arrays[1]);
    law.ExpectNear(ToDb(received / 2), FriisDb(from, to, METRE_WAVES) + ToDb(4), 1, "broadside");
}
#endif

void
VerticalArrayHasEachElementsOwnEcho(Law& law)
{
    const MrFdpfHelper helper =
        MakeHelperInSpace(law, "bounds: [0, 0, 4, 0.6, 0, 2.4]\nwalls: []\nboundary: {z0: -1}\n");
    const Position from{0.2, 0.3, 0.3};
    const Position to{3.8, 0.3, 1.2};
    const auto matrix = helper.CreateChannelModel()->GetCarrierMatrix(ToVector(from),
                                                                      *MakeArray(1, 4),
                                                                      ToVector(to),
                                                                      *MakeArray(1, 2));
    const Position up{0, 0, 1};
    for (int rx = 0; rx < 2; ++rx)
    {
        for (int tx = 0; tx < 4; ++tx)
        {
            const Position a = from + up * (0.5 * tx);
            const Position b = to + up * (0.5 * rx);
            const Complex direct = CoupleDipoles(a, up, b, up);
            law.ExpectAtMost(
                std::abs(matrix[rx][tx] - direct - CoupleDipoles({a.x, a.y, -a.z}, up, b, up)),
                0.3 * std::abs(direct),
                Concat("elements ", tx, " and ", rx));
        }
    }
}

void
ElementsKeepTheirPatternAndSlant(Law& law)
{
    const auto model = MakeHelperInSpace(law, EMPTY).CreateChannelModel();
    const Position from{0.7, 0.7, 1.6};
    const auto couple =
        [&](const Ptr<PhasedArrayModel>& tx, const Position& to, const Ptr<PhasedArrayModel>& rx) {
            return ToAmplitudeDb(
                       model->GetCarrierMatrix(ToVector(from), *tx, ToVector(to), *rx)[0][0]) -
                   FriisDb(from, to, METRE_WAVES);
        };
    const auto slanted = [](double degrees) {
        Ptr<PhasedArrayModel> array = MakeArray(1);
        array->SetAttribute("PolSlantAngle", DoubleValue(degrees * PI / 180));
        return array;
    };
    const Position ahead{3.4, 1.5, 1.6};
    law.ExpectNear(couple(slanted(90), ahead, slanted(90)), 0, 0.5, "both horizontal");
    law.ExpectNear(couple(slanted(45), ahead, slanted(0)), -3, 0.5, "at 45 degrees");
    law.ExpectNear(couple(slanted(45), ahead, slanted(-45)), 0, 0.5, "facing each other");
    law.ExpectAtMost(couple(slanted(45), ahead, slanted(45)), -20, "crossed");
    law.ExpectAtMost(couple(slanted(0), ahead, slanted(90)), -20, "crossed");

    const auto element = CreateObject<ThreeGppAntennaModel>();
    const Ptr<PhasedArrayModel> sector = MakeArray(1);
    sector->SetAttribute("AntennaElement", PointerValue(element));
    for (const Position& line :
         {Position{2.8, 0, 0}, {2.6, 1.2, 0}, {2.6, 0, 1.5}, {2.4, 1, -1.2}, {0.6, 0.1, 0}})
    {
        const Angles angles(ToVector(line));
        law.ExpectNear(couple(sector, from + line, MakeArray(1)),
                       element->GetGainDb(angles) + 2 * ToDb(std::sin(angles.GetInclination())),
                       1.5,
                       Concat("towards ", line.x, ", ", line.y, ", ", line.z));
    }
}

void
StatisticsSeeAnEmptyRoomAsSteady(Law& law)
{
    const auto model =
        MakeHelperInSpace(law, "bounds: [0, 0, 8, 1, 0, 1]\nwalls: []\n").CreateChannelModel();
    const Position from{1, 0.5, 0.5};
    const Position to{7, 0.5, 0.5};
    const auto statistics =
        model->GetSpatialStatistics(ToVector(from), *MakeArray(1), ToVector(to), *MakeArray(1));
    law.ExpectNear(statistics.meanGainDb, FriisDb(from, to, METRE_WAVES), 0.5, "gain");
    law.ExpectAtLeast(statistics.riceK, 100, "K");
}

void
WhatDoesNotFitIsRefusedAtOnce(Law& law)
{
    Settings settings = InSpace(CARRIER, 1);
    const size_t before = TreeSeries::CountBuilt();
    const std::shared_ptr<Channel> channel = OpenScene(law, ROOM, settings);
    law.ExpectRefusal([&] { channel->GetMeanGain(NEAR, FAR); },
                      {"in 3D", "cells", "GB of memory", "FrequencyScale", "scale 2 fits"});
    law.ExpectRefusal(
        [&] {
            OpenScene(law, "bounds: [0, 0, 9e6, 9e6, 0, 9e3]\nwalls: []", settings)->GetEngine();
        },
        {"of memory"});
    law.ExpectRefusal([&] { OpenScene(law, "walls: []", settings); },
                      {"needs walls, boxes or bounds"});
    law.ExpectRefusal([&] { OpenScene(law, "bounds: [0, 0, 1, 1, 2, 1]\nwalls: []", settings); },
                      {"z0 < z1"});
    settings.frequencyScale = 2;
    settings.pointsPerWavelength = 4;
    law.ExpectRefusal([&] { OpenScene(law, ROOM, settings); }, {"at least 5 points"});
    settings.pointsPerWavelength = 6;
    law.Expect(Forecast(channel->GetScene(), settings).refusal.empty(),
               "the scale that was named fits");
    law.Expect(TreeSeries::CountBuilt() == before, "nothing was solved");
}

const LawSuite SUITE("volume-models", {
    LAW(OneTreeServesTheBand), LAW(SheetsAndBorderDoNotRing), LAW(NearlyLosslessSheetsDoNotRing),
        LONG_LAW(LocalMeanIsSmoothAlongASlantedWall), LAW(LocalMeanInACornerIsThatOfManyPoints),
        LAW(AnswerDependsOnThePlacesAlone), LAW(LossModelsHearADipole),

#if MR_FDPF_HAS_PHASED_LOSS
        LAW(ColumnOfDipolesHasItsArrayGain),
#endif
        LAW(VerticalArrayHasEachElementsOwnEcho), LAW(ElementsKeepTheirPatternAndSlant),
        LAW(StatisticsSeeAnEmptyRoomAsSteady), LAW(WhatDoesNotFitIsRefusedAtOnce)
});

} // namespace
} // namespace mrfdpf::volume_model_test
