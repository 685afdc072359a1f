#include "channel/door-channels.h"
#include "formats/scene-reader.h"
#include "formats/scene-writer.h"
#include "plane/fields/plan-solver.h"
#include "statistics/delay-statistics.h"
#include "store/tree-series.h"
#include "support/fixtures.h"
#include "support/plan-fixtures.h"

namespace mrfdpf::door_test
{

namespace
{

const std::string WALLS = "walls:\n"
                          "- {from: [0, 0], to: [5, 0], thickness: 0.12, material: brick}\n"
                          "- {from: [5, 0], to: [5, 3], thickness: 0.12, material: brick}\n"
                          "- {from: [5, 3], to: [0, 3], thickness: 0.12, material: brick}\n"
                          "- {from: [0, 3], to: [0, 0], thickness: 0.12, material: brick}\n"
                          "- {from: [2.4, 0], to: [2.7, 3], thickness: 0.2, material: concrete}\n";
const std::string DOORWAY = "from: [2.5, 1], to: [2.59, 1.9]";
const std::string WINDOW = "from: [5, 1], to: [5, 2]";
const std::string PANE = ", thickness: 0.01, material: glass";
const LinkEnds LINKS{{{1, 1.2, 1}, {4, 1.7, 1}},
                     {{0.6, 2.4, 1}, {2.45, 1.5, 1}},
                     {{2, 0.4, 1}, {5.6, 1.5, 1}}};

Scene
Read(Law& law,
     const std::string& door,
     const std::string& window = PANE,
     const std::string& more = "")
{
    return ReadScene(law.Write(
        "rooms.yaml",
        Concat(more, WALLS, "openings:\n- {", DOORWAY, door, "}\n- {", WINDOW, window, "}\n")));
}

std::vector<Complex>
Respond(Channel& channel, const std::pair<Position, Position>& link)
{
    return channel.GetResponse(link.first, link.second, SpreadOverBand(channel.GetSettings(), 9));
}

void
ExpectSameLinks(Law& law, Channel& ours, Channel& fresh, const std::string& what)
{
    for (const auto& link : LINKS)
    {
        law.ExpectAtMost(ErrorDb(Respond(ours, link), Respond(fresh, link)), -30, what);
        law.ExpectNear(MeanDb(ours, link.first, link.second),
                       MeanDb(fresh, link.first, link.second),
                       0.1,
                       what);
    }
}

void
OpenDoorIsAGapAndShutOneItsLeaf(Law& law)
{
    const Settings settings = MakeSettings(2, 5e6);
    Channel gap(Read(law, ""), settings);
    for (const char* material : {"wood", "metal"})
    {
        const std::string leaf = Concat(", thickness: 0.04, material: ", material);
        Channel shut(Read(law, leaf), settings);
        for (const char* open : {"false", "true"})
        {
            DoorChannels doors(
                Channel::Open(Read(law, Concat(leaf, ", name: door, open: ", open)), settings));
            ExpectSameLinks(law,
                            *doors.Select({true}),
                            gap,
                            Concat("open ", material, ", written ", open));
            ExpectSameLinks(law,
                            *doors.Select({false}),
                            shut,
                            Concat("shut ", material, ", written ", open));
        }
    }
}

void
DoorsWithHeightsAndIn3dAreSolvedToo(Law& law)
{
    const std::string slabs = "floor: {thickness: 0.2, material: concrete}\nceiling: {elevation: "
                              "2.5, thickness: 0.2, material: concrete}\n";
    const std::string leaf = ", height: 2, thickness: 0.04, material: metal";
    const std::string sill = ", base: 0.9, top: 2";
    Settings settings = MakeSettings(3, 5e6);
    const Scene named = Read(law, leaf + ", name: door", sill + PANE + ", name: window", slabs);
    const Scene gaps = Read(law, ", height: 2", sill, slabs);
    DoorChannels doors(Channel::Open(named, settings));
    MeanDb(*doors.Select({false, false}), LINKS[0].first, LINKS[0].second);
    const size_t trees = TreeSeries::CountBuilt();
    MeanDb(*doors.Select({true, true}), LINKS[0].first, LINKS[0].second);
    law.Expect(TreeSeries::CountBuilt() == trees, "no tree is built for them");
    Channel fresh(gaps, settings);
    ExpectSameLinks(law, *doors.Select({true, true}), fresh, "2D");

    settings.engine = "3d";
    settings.frequency = 100e6;
    settings.frequencyScale = 1;
    settings.bandwidth = 0;
    DoorChannels inSpace(Channel::Open(named, settings));
    Channel freshInSpace(gaps, settings);
    const auto& [a, b] = LINKS[0];
    law.ExpectNear(PointDb(*inSpace.Select({true, true}), a, b),
                   PointDb(freshInSpace, a, b),
                   0.01,
                   "3D");
}

void
UpdatedTreeIsTheBuiltOne(Law& law)
{
    Scene scene =
        Read(law, ", thickness: 0.04, material: wood, name: door", PANE + ", name: window");
    PlanSolver base(scene, CARRIER, MakeSettings());
    scene.SetDoorStates({true, true});
    PlanSolver changed(scene, CARRIER, MakeSettings(), &base);
    std::vector<Source> sources;
    for (const Position& place : DrawPositions({{-0.5, -0.5}, {5.5, 3.5}}, 30))
    {
        sources.push_back({{changed.GetLayout().FindCell(place.InPlan())}});
    }
    const auto couple = [&](const Tree& tree) { return tree.Read(*tree.Emit(sources), sources); };
    const auto shape = std::make_shared<TreeShape>(changed.GetShape());
    const Eigen::MatrixXcd built = couple(*Tree::Build(shape, changed.GetGrid().MakeNodes(0), {}));
    const Eigen::MatrixXcd before = couple(*base.GetTrees().Get(0));
    const size_t trees = TreeSeries::CountBuilt();
    const Eigen::MatrixXcd updated = couple(*changed.GetTrees().Get(0));
    law.Expect(TreeSeries::CountBuilt() == trees, "no tree is built for a door");
    law.ExpectAtMost((updated - built).norm(),
                     1e-3 * (before - built).norm(),
                     "what is left of the change");
}

void
AnswerDependsOnTheStateAlone(Law& law)
{
    const Scene scene =
        Read(law, ", thickness: 0.04, material: wood, name: door", PANE + ", name: window");
    const auto walk = [&](const std::vector<DoorStates>& way) {
        DoorChannels doors(Channel::Open(scene, MakeSettings(3, 5e6)));
        std::vector<Complex> last;
        for (const DoorStates& states : way)
        {
            last = Respond(*doors.Select(states), LINKS[0]);
        }
        const Channel* before = doors.Select(way[0]).get();
        doors.Select(way.back());
        law.Expect(doors.Select(way[0]).get() == before, "an earlier state is kept");
        law.ExpectAtMost(
            ErrorDb(Respond(*doors.Select(way.back()), {LINKS[0].second, LINKS[0].first}), last),
            -200,
            "reciprocity");
        return last;
    };
    law.Expect(walk({{true, false}}) ==
                   walk({{false, false}, {false, true}, {true, true}, {true, false}}),
               "two ways to one state");
}

void
ShutDoorOfMetalPassesNothing(Law& law)
{
    Scene scene;
    AddLoop(scene, {{0, 0}, {2, 0}, {2, 2}, {0, 2}}, 0.01, "metal");
    scene.AddDoor({"door", {{{2, 0.5}, {2, 1.4}}}, true}, 0.01, "metal", {});
    DoorChannels doors(Channel::Open(scene, MakeSettings(2)));
    const Position inside{1, 1, 1};
    const Position outside{2.7, 1, 1};
    law.ExpectAtLeast(MeanDb(*doors.Select({true}), inside, outside),
                      FriisDb(inside, outside) - 3,
                      "open");
    law.ExpectAtMost(MeanDb(*doors.Select({false}), inside, outside), -200, "shut");
}

void
DoorsAreWrittenAsTheyWereRead(Law& law)
{
    Scene scene =
        Read(law,
             ", height: 2, thickness: 0.04, material: wood, name: 'T\xC3\xBCr: 1, #2', open: true",
             PANE + ", name: 'no'");
    scene.AdjustWall(scene.GetWalls().size() - 1, {2, 1});
    const Scene again = ReadScene(law.Write("again.yaml", FormatScene(scene)));
    law.Expect(again.GetFingerprint() == scene.GetFingerprint(), "the same scene");
    law.Expect(again.FindDoor("T\xC3\xBCr: 1, #2") == 0 &&
                   again.GetDoors().at(1).leaf.adjustment.addedLossDb == 2,
               "names and losses");
}

void
BadDoorsAreRefused(Law& law)
{
    const std::string leaf = ", thickness: 0.04, material: wood, name: door";
    law.ExpectRefusal([&] { Read(law, leaf, PANE + ", name: window").FindDoor("dor"); },
                      {"dor", "door", "window"});
    law.ExpectRefusal([&] { Read(law, "").FindDoor("door"); }, {"door", "has none"});
    law.ExpectRefusal([&] { Read(law, leaf, PANE + ", name: door"); },
                      {"rooms.yaml:9", "another door"});
    law.ExpectRefusal([&] { Read(law, ", name: door"); }, {"rooms.yaml:8", "material"});
    law.ExpectRefusal([&] { Read(law, leaf + ", open: ajar"); }, {"open", "true or false"});
    law.ExpectRefusal(
        [&] {
            Read(law, "").AddDoor({"far", {{{20, 0}, {21, 0}}}}, 0.04, "wood", {});
        },
        {"no wall"});
}

void
DrawnDoorsGetNamesAndCloseTheirDoorways(Law& law)
{
    using plans::Box;
    const std::string swing =
        plans::Entity("ARC", "Doors", {{10, 4.05}, {20, 2.05}, {40, 0.8}, {50, 0}, {51, 90}}) +
        plans::Line({4.05, 2.05}, {4.85, 2.05}, "Doors");
    Scene scene = ReadScene(law.Write("rooms.dxf",
                                      plans::Dxf(plans::DxfRoom() + Box({3.95, 1.1}, {4.05, 2}) +
                                                 Box({3.95, 2.9}, {4.05, 4.9}) + swing)));
    plans::ExpectDepths(law, scene, plans::Across(2.45), {}, "as drawn");
    law.Expect(scene.FindDoor("door-1") == 0, "its name");
    scene.SetDoorStates({false});
    for (const double y : {2.01, 2.45, 2.89})
    {
        plans::ExpectDepths(law, scene, plans::Across(y), {{"wood", 0.04}}, Concat("shut, at ", y));
    }
    const Scene named =
        ReadScene(law.Write("named.yaml",
                            "plan: {file: rooms.dxf}\nopenings: [{name: mine, from: [4, 2], to: "
                            "[4, 2.9], thickness: 0.01, material: glass}]"));
    law.Expect(named.GetDoors().size() == 1 && named.GetDoors()[0].name == "mine",
               "the user's door takes its place");
}

const LawSuite SUITE("doors",
                     {LAW(OpenDoorIsAGapAndShutOneItsLeaf),
                      LAW(DoorsWithHeightsAndIn3dAreSolvedToo),
                      LAW(UpdatedTreeIsTheBuiltOne),
                      LAW(AnswerDependsOnTheStateAlone),
                      LAW(ShutDoorOfMetalPassesNothing),
                      LAW(DoorsAreWrittenAsTheyWereRead),
                      LAW(BadDoorsAreRefused),
                      LAW(DrawnDoorsGetNamesAndCloseTheirDoorways)});

} // namespace

} // namespace mrfdpf::door_test
