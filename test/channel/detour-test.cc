#include "formats/scene-reader.h"
#include "support/fixtures.h"

namespace mrfdpf::detour_test
{
namespace
{

/// Storeys of 12 x 6 m, 3 m apart, with slabs that pass nothing.
Scene
MakeBlock(int storeys, const std::string& facade, const std::vector<Rectangle>& holes = {})
{
    Scene scene;
    scene.SetBounds({{-1, -1}, {13, 7}}, {});
    scene.DefineMaterial("paper", 1.01, 0, {});
    for (int storey = 0; storey < storeys; ++storey)
    {
        scene.AddStorey(
            3.0 * storey,
            SlabRecipe{0.01, "metal", {}, storey > 0 ? holes : std::vector<Rectangle>{}},
            {});
        if (!facade.empty())
        {
            AddLoop(scene,
                    {{0, 0}, {12, 0}, {12, 6}, {0, 6}},
                    facade == "concrete" ? 0.2 : 0.001,
                    facade);
        }
    }
    return scene;
}

double
FindExcessDb(const Scene& scene, const Position& a, const Position& b)
{
    Channel channel(scene, MakeSettings(4));
    return MeanDb(channel, a, b) - FriisDb(a, b);
}

void
AHoleDiffractsAsAnAperture(Law& law)
{
    const Position a{6, 3, 1};
    const Position b{6, 3, 5};
    law.ExpectNear(FindExcessDb(MakeBlock(2, "", {{{-200, -200}, {200, 200}}}), a, b),
                   0,
                   0.3,
                   "a wide hole");
    law.ExpectNear(FindExcessDb(MakeBlock(2, "", {{{6, -200}, {200, 200}}}), a, b),
                   -6.02,
                   0.3,
                   "a rim on the line");
    law.ExpectNear(
        FindExcessDb(MakeBlock(2, "", {{{6, -200}, {200, 200}}, {{-200, -200}, {6, 200}}}), a, b),
        0,
        0.3,
        "two holes that touch");
    // A hole well within the first Fresnel zone passes S d / (wavelength d1 d2) of the amplitude.
    law.ExpectNear(FindExcessDb(MakeBlock(2, "", {{{5.94, 2.94}, {6.06, 3.06}}}), a, b),
                   2 * ToDb(0.12 * 0.12 / WAVELENGTH),
                   0.3,
                   "a small hole");
    law.ExpectAtMost(FindExcessDb(MakeBlock(2, ""), a, b), -200, "no hole");
    law.ExpectRefusal([] { MakeBlock(2, "", {{{0, 0}, {2, 2}}, {{1, 1}, {3, 3}}}); }, {"overlap"});
}

void
AStairwellScattersAsItsArea(Law& law)
{
    // The radar equation, for a cross section of half the hole's area at each slab.
    const Rectangle hole{{9, 2}, {11, 4}};
    const Position a{2, 3, 1.5};
    for (const int slabs : {1, 2})
    {
        Scene scene = MakeBlock(3, "paper", {hole});
        scene.surroundings.outsideDb = Surroundings::OFF_DB;
        const Position b{2, 3, 1.5 + 3 * slabs};
        const double leg = a.GetDistance({10, 3, 2.7});
        const double each = 2 / (4 * PI);
        const double expected = std::pow(a.GetDistance(b) / (leg * leg), 2) * each *
                                (slabs == 2 ? each / (2.4 * 2.4) : 1);
        law.ExpectNear(FindExcessDb(scene, a, b), ToDb(expected), 1, Concat(slabs, " slabs"));
    }
}

void
TheWayOutsidePassesTheFacadeTwice(Law& law)
{
    const Position a{6, 3, 1.5};
    const Position b{6, 3, 7.5};
    Scene open = MakeBlock(3, "paper");
    const double openDb = FindExcessDb(open, a, b);
    law.Expect(openDb > -50 && openDb < -15, Concat("through windows all round, ", openDb, " dB"));
    const Scene shut = MakeBlock(3, "concrete");
    const double wallDb = ToDb(std::norm(
        SolveSlab(shut.GetLayers(shut.GetWalls()[0], CARRIER), CARRIER, PI / 6).transmission));
    law.ExpectNear(FindExcessDb(shut, a, b) - openDb, 2 * wallDb, 4, "through concrete");
    law.ExpectAtMost(FindExcessDb(MakeBlock(3, "metal"), a, b), -200, "through metal");
    open.surroundings.outsideDb += 6;
    law.ExpectNear(FindExcessDb(open, a, b) - openDb, 6, 1e-6, "what comes back");
}

void
AllModelsSeeTheDetours(Law& law)
{
    Channel channel(MakeBlock(2, "glass", {{{9, 2}, {11, 4}}}), MakeSettings(4));
    const Position a{2, 3, 1.5};
    const std::vector<Position> places = DrawPositions({{3, 1}, {6, 5}}, 300);
    double faded = 0;
    for (const Position& place : places)
    {
        const Position b = place + Position{0, 0, 3};
        faded += std::norm(channel.GetPointResponse(a, b)) / channel.GetMeanGain(a, b) / 300;
    }
    law.ExpectNear(ToDb(faded), 0, 0.75, "the faded power over the mean");
    const Position b{4, 2, 4};
    law.ExpectNear(ToDb(channel.MapMeanGain(b, {a})[0]),
                   MeanDb(channel, a, b),
                   0.01,
                   "a map from the other end");
    const Complex there = channel.GetResponse(a, b, {CARRIER + 5e6})[0];
    law.ExpectAtMost(std::abs(channel.GetResponse(b, a, {CARRIER + 5e6})[0] / there - 1.0),
                     1e-9,
                     "swapped");
}

void
TheVolumeHasTheHoleToo(Law& law)
{
    Settings settings = MakeSettings();
    settings.frequency = 300e6;
    settings.engine = "3d";
    const auto solve = [&](const std::string& holes) {
        Channel channel(ReadScene(law.Write("slab.yaml",
                                            "bounds: [0, 0, 3, 3, 0, 2]\nslabs: [{elevation: 1, "
                                            "thickness: 0.01, material: metal, holes: " +
                                                holes + "}]")),
                        settings);
        const Position a{0.9, 1.5, 0.6};
        const Position b{2.1, 1.5, 1.4};
        return PointDb(channel, a, b) - FriisDb(a, b, 300e6);
    };
    // Each dipole has the sine of the line's angle from the vertical.
    law.ExpectNear(solve("[[0.2, 0.2, 2.8, 2.8]]"),
                   2 * ToDb(1.44 / 2.08),
                   3,
                   "through a wide hole");
    law.ExpectAtMost(solve("[]"), -60, "without one");
}

const LawSuite SUITE("detours",
                     {LAW(AHoleDiffractsAsAnAperture),
                      LAW(AStairwellScattersAsItsArea),
                      LAW(TheWayOutsidePassesTheFacadeTwice),
                      LAW(AllModelsSeeTheDetours),
                      LAW(TheVolumeHasTheHoleToo)});

} // namespace
} // namespace mrfdpf::detour_test
