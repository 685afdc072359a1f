#include "formats/shapes/vocabulary.h"
#include "formats/walls/solid-walls.h"
#include "support/plan-fixtures.h"

namespace mrfdpf::plans::wall_finding_test
{
namespace
{

void
TwoFacesMakeOneClosedWall(Law& law)
{
    // A room of 6 x 4 m with walls of 0.2 m, and a stub of 0.1 m from its south wall.
    std::string lines;
    for (const std::vector<Point>& loop :
         std::vector<std::vector<Point>>{{{0, 0}, {6, 0}, {6, 4}, {0, 4}},
                                         {{0.2, 0.2},
                                          {3, 0.2},
                                          {3, 2},
                                          {3.1, 2},
                                          {3.1, 0.2},
                                          {5.8, 0.2},
                                          {5.8, 3.8},
                                          {0.2, 3.8}}})
    {
        for (size_t i = 0; i < loop.size(); ++i)
        {
            lines += Line(loop[i], loop[(i + 1) % loop.size()]);
        }
    }
    const Scene scene = ReadPlan(law, "a.dxf", Dxf(lines), "layers: {Walls: metal}");
    law.Expect(Cross(scene, {{-1, 1}, {7, 1}}).size() == 3, "walls across");
    law.Expect(Cross(scene, {{1, 1}, {5, 1}}) == std::vector{0.1}, "the stub");
    law.Expect(Cross(scene, {{3.05, -1}, {3.04, 0.19}}) == std::vector{0.2}, "under the joint");
    law.Expect(Cross(scene, {{3.02, 1.5}, {3.02, 3}}).empty(), "the stub's end");
    Channel channel(scene, MakeSettings(2));
    law.ExpectAtMost(MeanDb(channel, {1, 1, 1}, {-0.5, -0.5, 1}), -250, "a leak");
}

Scene
ReadRoom(Law& law, const std::string& more, const std::string& layer = "Walls")
{
    return ReadScene(law.Write("a.dxf", Dxf(DxfRoom(layer) + more)));
}

std::string
Door(const Point& hinge, const std::string& layer)
{
    return Line(hinge, hinge + Point{0.9, 0}, layer) +
           Entity("ARC", layer, {{10, hinge.x}, {20, hinge.y}, {40, 0.9}, {50, 0}, {51, 90}});
}

void
NamesAreKnownInManyLanguages(Law& law)
{
    const std::vector<std::pair<Role, std::vector<std::string>>> names{
        {Role::WALL,
         {"A-WALL-FULL",
          "I-WALL-PRHT",
          "Innenwände",
          "WÄNDE_EG",
          "Cloisons",
          "01 Muros",
          "tabiquería",
          "Paredes",
          "pareti",
          "Binnenmuren",
          "Ytterväggar",
          "Ściany",
          "Стены",
          "outerWall",
          "x$0$Furniture$0$Wall"}},
        {Role::GLAZING,
         {"A-GLAZ",
          "Fenster",
          "Fenêtres",
          "ventanas",
          "Finestre",
          "Janelas",
          "Okna",
          "Curtain Wall",
          "Crystal"}},
        {Role::DOOR, {"A-DOOR", "Türen", "Portes", "PUERTAS", "Binnendeuren", "Drzwi", "Двери"}},
        {Role::FURNITURE,
         {"A-FURN", "Möbel", "Wandschrank", "Mobilier", "muebles", "Arredi", "Curtains"}},
        {Role::ANNOTATION, {"A-ANNO-DIMS", "A-WALL-IDEN", "Bemaßung", "Cotations", "cotas"}},
        {Role::UNKNOWN, {"0", "Layer 1", "Ground floor", "Architektur", "Indoor", "Scale"}}};
    for (const auto& [role, words] : names)
    {
        for (const std::string& word : words)
        {
            law.Expect(FindRole(word) == role, word);
        }
    }
}

void
GeometryTellsWallsWhereNamesDoNot(Law& law)
{
    for (const std::string outer : {"Walls", "L1"})
    {
        for (const std::string layer : {"L1", "L2"})
        {
            const std::string partition = Box({3.9, 1.1}, {4.05, 2}, layer) +
                                          Box({3.9, 2.9}, {4.05, 4.9}, layer) +
                                          Door({4.05, 2}, layer);
            const std::string cupboard =
                Box({1.1, 2}, {1.7, 4.2}, "L3") + Box({5.2, 2.2}, {5.7, 4.4}, layer);
            std::string stairs;
            for (int step = 0; step < 6; ++step)
            {
                stairs += Line({2.1 + 0.27 * step, 3.2}, {2.1 + 0.27 * step, 4.9}, layer);
            }
            const Scene scene =
                ReadRoom(law,
                         Concat(partition, cupboard, stairs, Line({0, 3.3}, {8, 3.3}, layer)),
                         outer);
            ExpectDepths(law, scene, {{0, 3.5}, {8, 3.5}}, {{"brick", 0.55}}, Concat(outer, layer));
            ExpectDepths(law, scene, Across(2.5), {}, "the doorway");
            ExpectDepths(law,
                         scene,
                         {{4.5, 1.2}, {4.5, 4.8}},
                         {},
                         "the leaf, the swing and the axis");
            law.Expect(scene.originals.at(0)->doorways.size() == 1, "one doorway");
        }
    }
}

void
ShelvesAreNoWallsAndThinScreensAreGlass(Law& law)
{
    const std::string partition =
        Box({3.8, 1.1}, {4.1, 3.3}, "L1") + Box({3.8, 4.2}, {4.1, 4.9}, "L1");
    const std::string shelves = Box({1.1, 1.1}, {1.45, 3.9}, "L2") + Box({5, 2}, {5.3, 4.2}, "L2");
    const Scene scene = ReadRoom(law, partition + shelves + Box({6, 1.1}, {6.012, 4.9}, "L3"));
    for (const double y : {3.0, 4.5})
    {
        ExpectDepths(law, scene, Across(y), {{"brick", 0.3}, {"glass", 0.012}}, Concat(y));
    }
}

void
LeavesAreSolidAndCavitiesAreAir(Law& law)
{
    const auto lines = [](const std::vector<double>& places) {
        std::string all;
        for (const double x : places)
        {
            all += Line({x, 1.1}, {x, 4.9});
        }
        return all;
    };
    const std::string hatch = Entity(
        "SOLID",
        "Fill",
        {{10, 3}, {20, 1.1}, {11, 3.9}, {21, 1.1}, {12, 3}, {22, 4.9}, {13, 3.9}, {23, 4.9}});
    for (const auto& [more, depth] : std::vector<std::pair<std::string, double>>{
             {lines({4, 4.1, 4.35}), 0.35},
             {lines({4, 4.015, 4.255, 4.27}), 0.27},
             {lines({3, 3.1, 3.5, 3.6}), 0.2},
             {Box({4, 1.1}, {4.1, 4.9}) + Box({4.16, 1.1}, {4.3, 4.9}), 0.24},
             {lines({3, 3.9}) + hatch, 0.9}})
    {
        ExpectDepths(law, ReadRoom(law, more), Across(), {{"brick", depth}}, Concat(depth));
    }
}

/// The area of any filled shape is that of its walls, whichever way it is turned.
void
FilledShapesKeepTheirArea(Law& law)
{
    for (const double turn : {0.0, 0.4})
    {
        for (const Path& outline : {Path{{0, 0}, {5, 0}, {5, 3}, {4.7, 3}, {4.7, 0.8}, {0, 0.8}},
                                    Path{{0, 0}, {4, 0}, {0, 0.9}},
                                    Transform::Scale(0.4, 0.4)(TraceArc(0, 2 * PI)),
                                    Path{{0, 0}, {6, 0.2}, {6, 0.4}, {0, 0.7}}})
        {
            const Region solid({Transform::Turn(turn)(outline)});
            std::vector<Path> walls;
            for (const Piece& piece : TraceSolid(solid))
            {
                walls.push_back(piece.GetOutline());
            }
            law.ExpectNear(Region(walls).GetArea() / solid.GetArea(), 1, 0.05, "area");
            law.ExpectAtLeast(Region(walls).Within(solid).GetArea() / solid.GetArea(),
                              0.85,
                              "the share in place");
        }
    }
}

void
WindowsAreOnePaneOfGlass(Law& law)
{
    const std::string jambs = Box({3.9, 1.1}, {4.1, 2}) + Box({3.9, 4}, {4.1, 4.9});
    const auto window = [](const std::string& layer, const std::vector<double>& places) {
        std::string all;
        for (const double x : places)
        {
            all += Line({x, 2}, {x, 4}, layer);
        }
        return all;
    };
    for (const std::string layer : {"Fenster", "Walls", "L7", "Openings"})
    {
        ExpectDepths(law,
                     ReadRoom(law, jambs + window(layer, {3.9, 3.994, 4.006, 4.1})),
                     Across(),
                     {{"glass", 0.012}},
                     layer);
        ExpectDepths(law,
                     ReadRoom(law, jambs + window(layer, {3.9, 4, 4.1})),
                     Across(),
                     {{"glass", 0.006}},
                     layer);
    }
    const std::string through = Box({3.9, 1.1}, {4.1, 4.9});
    ExpectDepths(law,
                 ReadRoom(law, through + window("Windows", {4})),
                 Across(),
                 {{"glass", 0.006}},
                 "over a wall");
    ExpectDepths(law,
                 ReadRoom(law, through + Door({4.1, 2.6}, "Doors")),
                 Across(),
                 {},
                 "a door over a wall");
    const Scene ruled = ReadPlan(law,
                                 "a.dxf",
                                 Dxf(DxfRoom() + jambs + window("G", {3.9, 4, 4.1})),
                                 "layers: {Walls: wood, G: {material: glass, thickness: 0.01}}");
    ExpectDepths(law, ruled, Across(), {{"glass", 0.01}}, "by a rule");
}

void
DimensionsOnTheWallsLayerAreNoWalls(Law& law)
{
    std::string dimension = Line({0.7, 0.2}, {7.3, 0.2});
    for (const double x : {0.9, 4.0, 7.1})
    {
        dimension += Line({x, 0.05}, {x, 0.8}) + Line({x - 0.05, 0.15}, {x + 0.05, 0.25}, "0");
    }
    ExpectBounds(law, ReadRoom(law, dimension), {{0.9, 0.9}, {7.1, 5.1}}, 1e-6);
}

void
OutlinedRoomsKeepTheirOuterWalls(Law& law)
{
    const Scene scene =
        ReadScene(law.Write("a.dxf", Dxf(Box({0, 0}, {4, 9}, "0") + Box({4.2, 0}, {8, 9}, "0"))));
    ExpectDepths(law,
                 scene,
                 {{-1, 3}, {9, 3}},
                 {{"brick", 0.44}},
                 "two single lines and two faces");
}

void
WhatIsLeftOutIsNamedWithItsCount(Law& law)
{
    const CapturedErrors errors;
    const std::string more = Entity("3DSOLID", "Walls", {}) + Entity("3DSOLID", "Walls", {}) +
                             Entity("REGION", "Walls", {}) + Line({2, 2}, {3, 3}, "Sketch") +
                             Box({3.9, 1.1}, {4.1, 4.9}, "Cloisons");
    ReadScene(law.Write("guessed.dxf", Dxf(DxfRoom() + more)));
    law.ExpectText(
        errors.GetText(),
        {"'Walls' (2, '3DSOLID'", "'Walls' (1, 'REGION'", "'Sketch' (1, not shaped like walls)"});
    ReadPlan(law, "ruled.dxf", Dxf(DxfRoom() + more), "layers: {Walls: brick}");
    law.ExpectText(errors.GetText(), {"'Cloisons' (1, no rule)"});
}

void
RegionKeepsOnePlanOfASheet(Law& law)
{
    ExpectBounds(
        law,
        ReadPlan(law, "a.dxf", Dxf(DxfRoom() + Box({20, 1}, {26, 1.2})), "region: [0, 0, 10, 10]"),
        {{0.9, 0.9}, {7.1, 5.1}},
        1e-6);
}

const LawSuite SUITE("wall-finding",
                     {LAW(TwoFacesMakeOneClosedWall),
                      LAW(NamesAreKnownInManyLanguages),
                      LAW(GeometryTellsWallsWhereNamesDoNot),
                      LAW(ShelvesAreNoWallsAndThinScreensAreGlass),
                      LAW(LeavesAreSolidAndCavitiesAreAir),
                      LAW(FilledShapesKeepTheirArea),
                      LAW(WindowsAreOnePaneOfGlass),
                      LAW(DimensionsOnTheWallsLayerAreNoWalls),
                      LAW(OutlinedRoomsKeepTheirOuterWalls),
                      LAW(WhatIsLeftOutIsNamedWithItsCount),
                      LAW(RegionKeepsOnePlanOfASheet)});

} // namespace
} // namespace mrfdpf::plans::wall_finding_test
