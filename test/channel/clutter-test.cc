#include "channel/clutter.h"
#include "statistics/delay-statistics.h"
#include "statistics/fading-statistics.h"
#include "support/fixtures.h"

namespace mrfdpf::clutter_test
{
namespace
{

/// Walls that hardly reflect leave free space and the clutter.
Scene
MakePaperRoom(const Point& size)
{
    Scene scene;
    scene.DefineMaterial("paper", 1.01, 0, {});
    AddLoop(scene, {{0, 0}, {size.x, 0}, size, {0, size.y}}, 0.001, "paper");
    return scene;
}

Settings
WithClutter(double density, double bandwidth = 20e6)
{
    Settings settings = MakeSettings(4, bandwidth);
    settings.clutter = density;
    return settings;
}

void
OnlyRoomsHoldClutter(Law& law)
{
    const Position a{1, 1, 1};
    const Position b{4, 2, 1};
    Scene corner = MakeEmptyScene({{0, 0}, {6, 4}});
    const auto expectBare = [&](const Scene& scene, const Position& lift, const std::string& what) {
        Channel usual(scene, WithClutter(1));
        Channel bare(scene, WithClutter(0));
        law.Expect(usual.GetPointResponse(a + lift, b + lift) ==
                       bare.GetPointResponse(a + lift, b + lift),
                   what);
    };
    expectBare(corner, {}, "no walls");
    corner.AddWall({{0, 0}, {6, 0}}, 0.2, "brick", {});
    expectBare(corner, {}, "one wall");
    corner.AddWall({{0, 0}, {0, 4}}, 0.2, "brick", {});
    expectBare(corner, {}, "a corner");
    Scene hut = MakePaperRoom({6, 4});
    Channel bare(hut, WithClutter(0));
    law.ExpectNear(PointDb(bare, a, b), FriisDb(a, b), 0.2, "a bare room");
    hut.SetCeiling(2.5, {0.1, "wood", {}}, {});
    expectBare(hut, {0, 0, 3}, "above the roof");
}

void
ClutterFadesALinkAndKeepsItsMean(Law& law)
{
    Channel channel(MakePaperRoom({9, 6}), WithClutter(1));
    Channel bare(MakePaperRoom({9, 6}), WithClutter(0));
    const std::vector<Position> froms = DrawPositions({{1, 1}, {2, 2}}, 40, 1);
    const std::vector<Position> tos = DrawPositions({{7, 4}, {8, 5}}, 40, 2);
    Eigen::VectorXcd excess(froms.size() * tos.size());
    Eigen::Index at = 0;
    for (const Position& a : froms)
    {
        for (const Position& b : tos)
        {
            excess[at++] = channel.GetPointResponse(a, b) / std::sqrt(FromDb(FriisDb(a, b)));
        }
    }
    law.ExpectNear(ToDb(excess.cwiseAbs2().mean()), 0, 0.5, "the mean of the faded power");
    law.ExpectAtMost(EstimateRiceK(excess), 1.5, "K across the room");
    law.Expect(channel.GetMeanGain(froms[0], tos[0]) == bare.GetMeanGain(froms[0], tos[0]),
               "the local mean");
}

void
ClutterIsReciprocalAndContinuous(Law& law)
{
    Channel channel(MakePaperRoom({9, 6}), WithClutter(1));
    End array(Position{2, 3, 2});
    array.antenna = Antenna::MakeVertical(Antenna::LineUp(3, CARRIER),
                                          [](double azimuth) { return 1 + std::cos(azimuth) / 2; });
    const std::vector<double> frequencies{CARRIER - 7e6, CARRIER, CARRIER + 1e6};
    const Position b{6, 1, 1};
    const Eigen::MatrixXcd there = channel.GetArrayResponse(array, b, frequencies);
    law.ExpectAtMost((there - channel.GetArrayResponse(b, array, frequencies)).norm() /
                         there.norm(),
                     1e-9,
                     "swapped");
    law.ExpectAtMost(
        (there.row(2) - channel.GetArrayResponse(array, b, std::vector{frequencies[2]})).norm() /
            there.norm(),
        1e-9,
        "one frequency alone");
    // No wave changes faster than the wavenumber, in the room or on the way out of it.
    constexpr double STEP = 0.004;
    const auto sample = [&](int step) {
        const Position place{8 + STEP * step, 2.5, 1};
        return channel.GetPointResponse(b, place) / std::sqrt(FromDb(FriisDb(b, place)));
    };
    for (int step = 0; step < 450; ++step)
    {
        law.ExpectAtMost(std::abs(sample(step + 1) - sample(step)),
                         3 * 2 * PI * STEP / WAVELENGTH,
                         Concat("step ", step));
    }
}

void
ScatteredPathsComeFromAllRound(Law& law)
{
    const End a(Position{0, 0, 1});
    for (const double wavelengths : {0.125, 0.25, 0.38, 0.5, 1.0})
    {
        Complex sum;
        const std::vector<Position> places = DrawPositions({{-9, -9}, {9, 9}}, 3000);
        for (const Position& place : places)
        {
            const auto sample = [&](const Position& to) {
                const End b(to);
                return ScatteredPaths(ScatteredPaths::Family::CLUTTER, {20e-9, 10e-9}, a, b)
                           .Evaluate({}, CARRIER, {0})(0, 0) *
                       std::polar(1.0, -2 * PI * to.GetDistance(a.position) / WAVELENGTH);
            };
            sum += sample(place) *
                   std::conj(sample(place + Position{0, wavelengths * WAVELENGTH, 0})) / 3000.0;
        }
        law.ExpectNear(sum.real(),
                       std::cyl_bessel_j(0.0, 2 * PI * wavelengths),
                       0.1,
                       Concat(wavelengths, " wavelengths"));
    }
}

void
DelaysAreThoseOfAPoissonNumberOfDetours(Law& law)
{
    // The manual's rule, drawn at random: in a room of side s the free path is 1 / (1 / s + 1 / 6
    // m).
    const Scene scene = MakePaperRoom({8, 8});
    const Position a{2, 4, 1};
    const Position b{6, 4, 1};
    const double freePath = 1 / (1 / 8.8 + 1 / 6.0); // Twice the mean ray, from around the middle
    std::mt19937 random(1);
    std::poisson_distribution<> count(4 / freePath + 1.5 * std::log(2));
    std::exponential_distribution<> detour(6.5 * SPEED_OF_LIGHT / (freePath * freePath));
    Eigen::ArrayXd delays = Eigen::ArrayXd::Zero(100000);
    for (double& delay : delays)
    {
        for (int left = random() % 3 == 0 ? 0 : count(random); left > 0; --left)
        {
            delay += detour(random);
        }
    }
    Channel channel(scene, WithClutter(1, 80e6));
    const DelayMoments moments = FindDelayMoments(ScanSurroundings(channel, a, b));
    law.ExpectNear((moments.mean - 4 / SPEED_OF_LIGHT) / delays.mean(), 1, 0.15, "the mean delay");
    law.ExpectNear(moments.spread / std::sqrt((delays - delays.mean()).square().mean()),
                   1,
                   0.15,
                   "the spread");
}

void
LinksOutOfSightSpreadMore(Law& law)
{
    Scene scene;
    AddLoop(scene, {{0, 0}, {8, 0}, {8, 5}, {0, 5}}, 0.2, "brick");
    scene.AddWall({{4, 0}, {4, 5}}, 0.2, "concrete", {});
    Channel channel(scene, MakeSettings(2));
    const Position from{2.5, 1, 1};
    law.ExpectAtLeast(FindDelayMoments(ScanSurroundings(channel, from, {5.5, 1, 1})).spread /
                          FindDelayMoments(ScanSurroundings(channel, from, {2.5, 4, 1})).spread,
                      1.1,
                      "at one distance");
}

const LawSuite SUITE("clutter",
                     {LAW(OnlyRoomsHoldClutter),
                      LAW(ClutterFadesALinkAndKeepsItsMean),
                      LAW(ClutterIsReciprocalAndContinuous),
                      LAW(ScatteredPathsComeFromAllRound),
                      LAW(DelaysAreThoseOfAPoissonNumberOfDetours),
                      LAW(LinksOutOfSightSpreadMore)});

} // namespace
} // namespace mrfdpf::clutter_test
