#include "formats/scene-reader.h"
#include "formats/scene-writer.h"
#include "scene/built-wall.h"
#include "scene/wall-leaves.h"
#include "statistics/block-statistics.h"
#include "support/fixtures.h"

namespace mrfdpf::built_wall_test
{
namespace
{

Scene
MakeOneWall(double thickness, const std::string& material, const WallOptions& options = {})
{
    Scene scene = MakeEmptyScene({{-3, -2}, {6, 2}});
    scene.AddWall({{0, -2}, {0, 2}}, thickness, material, {}, {}, options);
    return scene;
}

double
PassDb(const Scene& scene, double scale = 2)
{
    Channel channel(scene, MakeSettings(scale));
    return MeanDb(channel, {-2.5, 0, 1}, {2.5, 0, 1}) - FriisDb({-2.5, 0, 1}, {2.5, 0, 1});
}

double
SolveSlabDb(const std::vector<Layer>& layers)
{
    return ToDb(std::norm(SolveSlab(layers, CARRIER, 0).transmission));
}

/// @return the amplitude of the echo, from the standing wave in front of the wall
double
MeasureEcho(const Scene& scene)
{
    Channel channel(scene, MakeSettings());
    const Position source{5.9, 0, 1};
    std::vector<double> amplitudes;
    for (int step = 0; step < 32; ++step)
    {
        const Position place{0.2 + step * WAVELENGTH / 64, 0, 1};
        amplitudes.push_back(
            std::sqrt(FromDb(PointDb(channel, source, place) - FriisDb(source, place))));
    }
    const auto [lowest, highest] = std::minmax_element(amplitudes.begin(), amplitudes.end());
    return (*highest - *lowest) / (*highest + *lowest);
}

void
ToleranceAddsTheEchoesOfTheFacesInPower(Law& law)
{
    const Complex permittivity = Material::GetBuiltIn()[0].GetPermittivity(4e9);
    const Complex index = std::sqrt(permittivity);
    const double face = std::norm((index - 1.0) / (index + 1.0));
    for (const double thickness : {0.04, 0.045, 0.05, 0.055, 0.06})
    {
        const double trip = std::exp(8 * PI * 4e9 / SPEED_OF_LIGHT * index.imag() * thickness);
        const double incoherent =
            face + (1 - face) * (1 - face) * face * trip / (1 - face * face * trip);
        const WallPowers powers =
            BuiltWall{{{permittivity, thickness}}, Scene::USUAL_TOLERANCE}.Scatter(4e9, 0);
        law.ExpectNear(ToDb(powers.reflected), ToDb(incoherent), 0.3, Concat(thickness, " m"));
    }
    for (int step = 1; step < 100; ++step)
    {
        const std::vector<Layer> lossless{{7, 0.002 * step}};
        const WallPowers powers = BuiltWall{lossless, Scene::USUAL_TOLERANCE}.Scatter(CARRIER, 0);
        law.ExpectAtMost(powers.reflected + powers.transmitted, 1 + 1e-12, "no gain");
        law.ExpectNear(ToDb(powers.transmitted),
                       SolveSlabDb(lossless),
                       0.5 + 1e-9,
                       "the stated loss");
    }
}

void
ACentimetreSwingsOnlyAnExactWall(Law& law)
{
    // Brick is a whole wave thick at 6.2 cm, and hardly reflects.
    const double usual = MeasureEcho(MakeOneWall(0.062, "brick"));
    for (const double thickness : {0.052, 0.062, 0.072})
    {
        law.ExpectNear(2 * ToDb(MeasureEcho(MakeOneWall(thickness, "brick")) / usual),
                       0,
                       2,
                       "the usual wall");
        const Scene exact = MakeOneWall(thickness, "brick", {0.0});
        law.ExpectNear(
            MeasureEcho(exact),
            std::abs(
                SolveSlab(exact.GetLayers(exact.GetWalls()[0], CARRIER), CARRIER, 0).reflection),
            0.07,
            Concat("the exact slab of ", thickness));
    }
}

void
WallsFaceToFaceAreOneWall(Law& law)
{
    for (const std::string material : {"concrete", "brick", "plasterboard"})
    {
        Scene leaves = MakeEmptyScene({{-3, -2}, {6, 2}});
        leaves.AddWall({{-0.175, -2}, {-0.175, 2}}, 0.15, material, {});
        leaves.AddWall({{0.075, 2}, {0.075, -2}}, 0.35, material, {});
        law.ExpectNear(PassDb(leaves), PassDb(MakeOneWall(0.5, material)), 0.1, material);
    }

    Scene lined = MakeOneWall(0.12, "brick");
    lined.AddWall({{0.085, -2}, {0.085, 2}}, 0.05, "chipboard", {});
    lined.AddWall({{-0.07, -2}, {-0.07, 2}}, 0.02, "plasterboard", {});
    std::vector<Layer> layers;
    for (const size_t wall : {2, 0, 1})
    {
        layers.push_back(lined.GetLayers(lined.GetWalls()[wall], CARRIER)[0]);
    }
    law.ExpectNear(PassDb(lined, 4), SolveSlabDb(layers), 1.5, "three materials in one cell");

    Scene partly = MakeOneWall(0.2, "brick");
    partly.AddWall({{0.15, 1}, {0.15, 3}}, 0.1, "brick", {});
    partly.AddWall({{-0.101, -2}, {-0.101, 0}}, 0.002, "metal", {});
    const Scene joined = JoinLeaves(partly, CARRIER);
    double area = 0;
    for (const Wall& wall : joined.GetWalls())
    {
        area += wall.thickness * wall.line.GetLength();
    }
    law.ExpectNear(area, 0.8 + 0.2 + 0.004, 1e-9, "no wall is lost");
    law.Expect(joined.GetWalls().size() == 4,
               "the shared metre is one wall, and metal stays apart");
}

void
AddedLossesAreThoseStated(Law& law)
{
    for (const double added : {-6, 4, 20})
    {
        const Scene scene = MakeOneWall(0.2, "concrete", {{}, {added, 1}});
        law.ExpectNear(PassDb(scene),
                       SolveSlabDb(scene.GetLayers(0, 0.2, CARRIER)) - added,
                       1.5,
                       Concat(added, " dB on a wall"));
    }
    Scene scene = MakeEmptyScene({{-3, -2}, {6, 2}});
    scene.lossAreas = {{{{-1, -3}, {0, 3}}, 2}, {{{0, -3}, {2, 3}}, 0.5}};
    law.ExpectNear(PassDb(scene), -3, 0.2, "two areas");
}

void
BlocksKeepToTheirSideOfAWall(Law& law)
{
    for (const double degrees : {90, 60})
    {
        Scene scene = MakeEmptyScene({{-3, -2}, {3, 2}});
        scene.AddWall({Towards(degrees) * -5, Towards(degrees) * 5}, 0.2, "concrete", {});
        Channel channel(scene, MakeSettings());
        const Point normal = Towards(degrees - 90);
        const Position from = At(normal * -2.2);
        std::vector<Position> behind;
        for (int step = -4; step <= 4; ++step)
        {
            behind.push_back(At(normal * 0.16 + Towards(degrees) * (0.12 * step)));
        }
        const std::vector<BlockStatistics> blocks = MapBlockStatistics(channel, from, behind);
        for (size_t i = 0; i < behind.size(); ++i)
        {
            const double gainDb = ToDb(blocks[i].meanGain);
            law.ExpectNear(gainDb - FriisDb(from, behind[i]),
                           SolveSlabDb(scene.GetLayers(0, 0.2, CARRIER)),
                           1.5,
                           "the gain behind it");
            law.ExpectAtLeast(blocks[i].riceK, 10, "one steady wave");
            law.ExpectNear(ToDb(MapBlockStatistics(channel, from, {behind[i]})[0].meanGain),
                           gainDb,
                           0.01,
                           "one place, and a map");
        }
    }
}

void
FilesHoldHowWallsAreBuilt(Law& law)
{
    const Scene table = ReadScene(law.Write(
        "walls.csv",
        "x1,y1,x2,y2,thickness,material,tolerance\n0,0,1,0,0.1,brick,0\n0,1,1,1,0.1,brick,\n"));
    law.Expect(table.GetWalls()[0].tolerance == 0 &&
                   table.GetWalls()[1].tolerance == Scene::USUAL_TOLERANCE,
               "the column");
    const std::string wall = "walls: [{from: [0, 0], to: [4, 0], thickness: 0.1, material: brick, ";
    const Scene scene = ReadScene(law.Write(
        "scene.yaml",
        "wall_tolerance: 0.02\njoin_leaves: false\nloss_areas: [{bounds: [0, 0, 1, 1], air_loss: "
        "0.3}]\n"
        "floor: {thickness: 0.2, material: concrete, holes: [[1, 1, 2, 2]], added_loss_db: 2}\n" +
            wall +
            "tolerance: 0, added_loss_db: 3, permittivity_factor: 2}]\nopenings: [{from: [1, 0], "
            "to: [2, 0], height: 2}]"));
    law.Expect(scene.GetSpace().lintels.at(0).adjustment.addedLossDb == 3,
               "a lintel is of its wall");
    law.Expect(ReadScene(law.Write("again.yaml", FormatScene(scene))).GetFingerprint() ==
                   scene.GetFingerprint(),
               "written and read again");
    for (const auto& [key, cause] : {std::pair{"tolerance: -1", "tolerance must be"},
                                     {"permittivity_factor: 0", "permittivity_factor"}})
    {
        const std::string path = law.Write("bad.yaml", wall + key + "}]");
        law.ExpectRefusal([&] { ReadScene(path); }, {"bad.yaml:1", cause});
    }
}

const LawSuite SUITE("built-walls",
                     {LAW(ToleranceAddsTheEchoesOfTheFacesInPower),
                      LAW(ACentimetreSwingsOnlyAnExactWall),
                      LAW(WallsFaceToFaceAreOneWall),
                      LAW(AddedLossesAreThoseStated),
                      LAW(BlocksKeepToTheirSideOfAWall),
                      LAW(FilesHoldHowWallsAreBuilt)});

} // namespace
} // namespace mrfdpf::built_wall_test
