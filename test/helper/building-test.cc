#include "formats/scene-reader.h"
#include "formats/scene-writer.h"
#include "support/ns3-fixtures.h"

#include "ns3/building.h"

namespace mrfdpf::building_test
{
namespace
{

double
ExcessDb(Channel& channel, const Position& a, const Position& b)
{
    return MeanDb(channel, a, b) - FriisDb(a, b);
}

/// Two like sheets are a resonator whose gap sets the loss: Airy's sum over one sheet's response.
void
CavityWallResonates(Law& law)
{
    for (const double gap : {0.02, 0.05})
    {
        const Scene scene = ReadScene(
            law.Write("a.yaml",
                      Concat("bounds: [-3, -2, 3, 2]\nmaterials:\n  double: {layers: [{material: "
                             "glass, thickness: 0.01}, {material: air, thickness: ",
                             gap,
                             "}, {material: glass, thickness: 0.01}]}\nwalls: [{from: [0, -2], to: "
                             "[0, 2], material: double}]")));
        const Complex glass = scene.GetLayers(scene.GetWalls()[0], CARRIER)[0].permittivity;
        const auto [t, r] = SolveSlab({{glass, 0.01}}, CARRIER, 0);
        Channel channel(scene, MakeSettings());
        law.ExpectNear(
            ExcessDb(channel, {-2.5, 0, 1}, {2.5, 0, 1}),
            ToDb(std::norm(t * t / (1.0 - r * r * std::polar(1.0, -4 * PI * gap / WAVELENGTH)))),
            1,
            Concat("gap ", gap));
    }
}

void
DoorReplacesPartOfAWall(Law& law)
{
    const std::string wall = "bounds: [-2, -3, 2, 3]\nwalls: [{from: [0, -3], to: [0, 3], "
                             "thickness: 0.2, material: metal}]\n";
    Channel channel(ReadScene(law.Write("a.yaml",
                                        wall + "openings: [{from: [0.1, 1.5], to: [0.1, -1.5], "
                                               "thickness: 0.01, material: glass}]")),
                    MakeSettings());
    law.ExpectNear(ExcessDb(channel, {-1.5, 0, 1}, {1.5, 0, 1}), -3.1, 1, "1 cm of glass");
    law.ExpectAtMost(ExcessDb(channel, {-0.7, 2.6, 1}, {0.7, 2.6, 1}), -20, "beside it");
    law.ExpectRefusal(
        [&] { ReadScene(law.Write("a.yaml", wall + "openings: [{from: [1, 0], to: [1, 1]}]")); },
        {"a.yaml:3", "no wall"});
}

void
BuildingListGivesRoomsAndWalls(Law& law)
{
    const auto building = ns3::CreateObject<ns3::Building>();
    building->SetBoundaries({0, 9, 0, 4, 0, 3});
    building->SetNRoomsX(3);
    building->SetExtWallsType(ns3::Building::ConcreteWithWindows);
    ns3::MrFdpfSceneBuilder builder;
    builder.AddBuildings();
    ns3::Simulator::Destroy();
    const Scene scene = ReadScene(builder.Register());
    std::map<std::string, double> lengths;
    for (const Wall& wall : scene.GetWalls())
    {
        lengths[scene.GetMaterials()[wall.material].name] += wall.line.GetLength();
    }
    law.ExpectNear(lengths["plasterboard"], 8, 1e-9, "two partitions");
    law.ExpectNear(lengths["concrete"], 13, 1e-9, "half the facade");
    law.ExpectNear(lengths["glass"], 13, 1e-9, "the other half");
}

/// A vertical link between the middles of two floors has one slab if their building has one there.
void
EachBuildingHasItsOwnFloors(Law& law)
{
    for (const bool fromList : {true, false})
    {
        ns3::MrFdpfSceneBuilder builder;
        for (const auto& [x, top] : {std::pair{0.0, 6.0}, {5.0, 8.0}})
        {
            const auto building = ns3::CreateObject<ns3::Building>();
            building->SetBoundaries({x, x + 3, 0, 3, 0, top});
            building->SetNFloors(2);
            building->SetExtWallsType(ns3::Building::Wood);
            if (!fromList)
            {
                builder.AddStoreys(building);
            }
        }
        if (fromList)
        {
            builder.AddBuildings();
        }
        ns3::Simulator::Destroy();
        builder.Save(law.GetPath("saved.yaml"));
        const Scene scene = ReadScene(law.GetPath("saved.yaml"));
        law.Expect(scene.GetFingerprint() == ReadScene(builder.Register()).GetFingerprint(),
                   "the saved scene");
        Channel channel(scene, MakeSettings(3));
        const double slab = ToDb(std::norm(
            SolveSlab(scene.GetLayers(scene.ListSlabs()[0].material, 0.2, CARRIER), CARRIER, 0)
                .transmission));
        const auto climb = [&](double x, double from, double to) {
            return ExcessDb(channel, {x, 1.5, from}, {x, 1.5, to}) -
                   ExcessDb(channel, {x, 1.5, 1}, {x, 1.5, 2});
        };
        law.ExpectNear(climb(1.5, 2.5, 3.5), slab, 0.1, "the low building's floor");
        law.ExpectNear(climb(6.5, 2.5, 3.5), 0, 0.1, "none there in the high one");
        law.ExpectNear(climb(6.5, 3.5, 4.5), slab, 0.1, "the high one's floor");
        law.ExpectNear(ExcessDb(channel, {-0.5, 1.5, 7.5}, {3.5, 1.5, 7.5}),
                       0,
                       1,
                       "over the low roof");
    }
}

void
SceneFromCallsEqualsItsFile(Law& law)
{
    ns3::MrFdpfSceneBuilder builder;
    builder.SetBounds({-2, -2}, {2, 2});
    builder.AddWall({0, -2}, {0, 2}, 0.2, "concrete");
    ns3::MrFdpfHelper helper(builder.Register(), CARRIER);
    helper.Set("Cache", ns3::StringValue("off"));
    builder.DefineMaterial("a: \"b\" #1", 2.5, 0.01);
    builder.DefineLayers("stud", {{"a: \"b\" #1", 0.0125}, {"air", 0.075}});
    builder.AddOpening({0, -1}, {0, 1.0 / 3});
    builder.AddWall({0, -1}, {0, 1.0 / 3}, 0.0875, "stud");
    builder.Save(law.GetPath("saved.yaml"));
    law.Expect(ReadScene(law.GetPath("saved.yaml")).GetFingerprint() ==
                   ReadScene(builder.Register()).GetFingerprint(),
               "the file");
    law.ExpectNear(helper.CreateChannelModel()->GetMeanGainDb({-1.5, 0, 1}, {1.5, 0, 1}),
                   FriisDb({}, {3, 0, 0}) - 14.8,
                   1.5,
                   "the scene as it was registered");
}

void
SurroundingsFollowTheirFormula(Law& law)
{
    const Position a{0.5, 1.5, 1};
    const Position b{5.5, 1.5, 1};
    Scene scene = MakeEmptyScene({{0, 0}, {6, 3}});
    scene.surroundings = {0.8, 0.5, -10, 2};
    Channel channel(ReadScene(law.Write("a.yaml", FormatScene(scene))), MakeSettings());
    const double expected = FriisDb({}, {5, 0, 2}) + 0.5 * ToDb(5) + ToDb(FromDb(-0.8 * 5) + 0.1);
    law.ExpectNear(MeanDb(channel, a, b), expected, 0.25, "mean");
    law.ExpectNear(PointDb(channel, a, b), expected, 0.25, "point");
    law.ExpectNear(ToDb(channel.MapMeanGain(a, {b})[0]), expected, 0.25, "map");
    law.ExpectNear(ToDb(std::norm(channel.GetResponse(a, b, {CARRIER + 5e6})[0])),
                   expected,
                   0.25,
                   "band");
}

const LawSuite SUITE("buildings",
                     {LAW(CavityWallResonates),
                      LAW(DoorReplacesPartOfAWall),
                      LAW(BuildingListGivesRoomsAndWalls),
                      LAW(EachBuildingHasItsOwnFloors),
                      LAW(SceneFromCallsEqualsItsFile),
                      LAW(SurroundingsFollowTheirFormula)});

} // namespace
} // namespace mrfdpf::building_test
