#include "support/plan-fixtures.h"

namespace mrfdpf::plans::dxf_test
{
namespace
{

void
DxfCurvesHaveTheirLengths(Law& law)
{
    const Scene bulge =
        ReadScene(law.Write("a.dxf",
                            Dxf(Entity("LWPOLYLINE",
                                       "Walls",
                                       {{70, 1}, {10, 0}, {20, 0}, {42, 1}, {10, 4000}, {20, 0}}),
                                "",
                                4)));
    ExpectBounds(law, bulge, {{0, -2}, {4, 0}}, 0.01);
    const std::string old = Entity("POLYLINE", "w", {{10, 0}, {20, 0}}) +
                            Entity("VERTEX", "w", {{10, 4}, {20, 1}, {42, -1}}) +
                            Entity("VERTEX", "w", {{10, 8}, {20, 1}}) + Entity("SEQEND", "w", {});
    ExpectBounds(law, ReadPlan(law, "a.dxf", Dxf(old), "widest: 0"), {{4, 1}, {8, 3}}, 0.01);
    const Scene arc = ReadPlan(
        law,
        "a.dxf",
        Dxf(Entity("ARC", "w", {{10, 1}, {20, 0}, {40, 3}, {50, 270}, {51, 0}, {230, -1}})),
        "widest: 0");
    law.ExpectNear(MeasureWalls(arc), 1.5 * PI, 0.01, "a quarter circle");
    ExpectBounds(law, arc, {{-4, -3}, {-1, 0}}, 0.01);
}

/// Complex numbers give the expected place, apart from the reader's own transforms.
void
RandomNestedTransformsAgree(Law& law)
{
    std::mt19937 random(5);
    std::uniform_real_distribution<> any(-4, 4);
    for (int trial = 0; trial < 30; ++trial)
    {
        std::array<Complex, 2> ends{{{any(random), any(random)}, {9 + any(random), any(random)}}};
        std::string blocks;
        std::string dxf =
            Line({ends[0].real(), ends[0].imag()}, {ends[1].real(), ends[1].imag()}, "0");
        std::string svg = Concat("<path d='M",
                                 ends[0].real(),
                                 ' ',
                                 ends[0].imag(),
                                 'L',
                                 ends[1].real(),
                                 ' ',
                                 ends[1].imag(),
                                 "' stroke='red' stroke-width='0.01'/>");
        for (int level = 0; level <= trial % 4; ++level)
        {
            const Complex base(any(random), any(random));
            const Complex shift(any(random), any(random));
            const double degrees = 45 * any(random);
            const double scale = 1 + any(random) / 10;
            blocks += DefineBlock(Concat('b', level), dxf, {base.real(), base.imag()});
            dxf = Entity(
                "INSERT",
                level == trial % 4 ? "xref$0$Walls" : "0",
                {{10, shift.real()}, {20, shift.imag()}, {41, scale}, {42, scale}, {50, degrees}},
                Concat('B', level));
            svg = Concat("<g transform='translate(",
                         shift.real(),
                         ',',
                         shift.imag(),
                         ") rotate(",
                         degrees,
                         ") scale(",
                         scale,
                         ") matrix(1 0 0 1 ",
                         -base.real(),
                         ' ',
                         -base.imag(),
                         ")'>",
                         svg,
                         "</g>");
            for (Complex& end : ends)
            {
                end = shift + std::polar(scale, degrees * PI / 180) * (end - base);
            }
        }
        const Rectangle expected =
            Rectangle::Around({{ends[0].real(), ends[0].imag()}, {ends[1].real(), ends[1].imag()}});
        ExpectBounds(law,
                     ReadPlan(law,
                              "a.dxf",
                              Dxf(dxf + Line({0, 0}, {99, 0}, "Desks"), blocks),
                              "layers: {walls: wood}"),
                     expected,
                     1e-9);
        ExpectBounds(law,
                     ReadPlan(law,
                              "a.svg",
                              "<svg><g id='w' transform='scale(1,-1)'>" + svg + "</g></svg>",
                              "scale: 1, layers: {w: wood}"),
                     expected,
                     1e-3);
    }
}

void
DxfNamesFollowTheirCodePage(Law& law)
{
    const std::string header = "0\nSECTION\n2\nHEADER\n9\n$DWGCODEPAGE\n3\nANSI_936\n0\nENDSEC\n";
    for (const char* layer : {"\xC7\xBD", "\\U+5899", "墙"})
    {
        const Scene scene =
            ReadPlan(law, "a.dxf", header + Dxf(Line({0, 0}, {5, 0}, layer)), "layers: {墙: wood}");
        law.ExpectNear(MeasureWalls(scene), 5, 0, "the layer's line");
    }
}

/// A rational quadratic with the weight 1 / sqrt(2) is a quarter circle.
void
SplineIsItsCurve(Law& law)
{
    const Groups spline{{71, 2},
                        {72, 6},
                        {73, 3},
                        {40, 0},
                        {40, 0},
                        {40, 0},
                        {40, 1},
                        {40, 1},
                        {40, 1},
                        {41, 1},
                        {41, std::sqrt(0.5)},
                        {41, 1},
                        {10, 4},
                        {20, 0},
                        {10, 4},
                        {20, 4},
                        {10, 0},
                        {20, 4}};
    const Scene scene = ReadPlan(law, "a.dxf", Dxf(Entity("SPLINE", "Walls", spline)), "widest: 0");
    law.ExpectNear(MeasureWalls(scene), 2 * PI, 0.01, "length");
    for (const Wall& wall : scene.GetWalls())
    {
        law.ExpectNear(wall.line.to.GetLength(), 4, 1e-6, "radius");
    }
}

void
HatchHasItsEdgesAndItsHole(Law& law)
{
    // A ring from 2 to 2.3 m: an anticlockwise edge, and a polyline of two bulges.
    const Groups ring{{70, 1},   {91, 2}, {92, 1},   {93, 1}, {72, 2}, {10, 0},  {20, 0},
                      {40, 2.3}, {50, 0}, {51, 360}, {73, 1}, {97, 0}, {92, 2},  {72, 1},
                      {73, 1},   {93, 2}, {10, 2},   {20, 0}, {42, 1}, {10, -2}, {20, 0},
                      {42, 1},   {97, 0}, {75, 0},   {98, 1}, {10, 9}, {20, 9}};
    const Scene scene = ReadScene(law.Write("a.dxf", Dxf(Entity("HATCH", "Walls", ring, "SOLID"))));
    for (const double degrees : {2.5, 102.5, 222.5, 312.5})
    {
        ExpectDepths(law,
                     scene,
                     {{}, Towards(degrees) * 3},
                     {{"brick", 0.3}},
                     Concat("at ", degrees));
    }
    // A clockwise edge from -0 to -180 degrees is the lower half.
    const Groups half{{70, 1},
                      {91, 1},
                      {92, 1},
                      {93, 2},
                      {72, 2},
                      {10, 4},
                      {20, 3},
                      {40, 0.5},
                      {50, 0},
                      {51, 180},
                      {73, 0},
                      {72, 1},
                      {10, 3.5},
                      {20, 3},
                      {11, 4.5},
                      {21, 3},
                      {97, 0},
                      {98, 0}};
    const Scene bay =
        ReadScene(law.Write("a.dxf", Dxf(DxfRoom() + Entity("HATCH", "Walls", half, "SOLID"))));
    law.Expect(Probe(bay, Across(3.1)).empty() && Probe(bay, Across(2.8))["brick"] > 0.7,
               "the half disc");
}

void
FrozenInsertionHidesAllAndOffOnlyItsOwn(Law& law)
{
    const std::string tables = "0\nSECTION\n2\nTABLES\n" +
                               Entity("LAYER", "", {{70, 1}}, "Frozen") +
                               Entity("LAYER", "", {{62, -7}}, "Off") + "0\nENDSEC\n";
    const std::string block =
        DefineBlock("b", Box({3, 1.1}, {3.1, 4.9}, "Walls") + Box({5, 1.1}, {5.3, 4.9}, "0"));
    for (const auto& [layer, depth] : {std::pair{"Walls", 0.4}, {"Off", 0.1}, {"Frozen", 0.0}})
    {
        const Scene scene = ReadScene(
            law.Write("a.dxf", tables + Dxf(DxfRoom() + Entity("INSERT", layer, {}, "b"), block)));
        ExpectDepths(law, scene, Across(), {{"brick", depth}}, layer);
    }
}

void
OldPolylinesHaveWidthsAndFaces(Law& law)
{
    const auto vertex = [](const Groups& groups) { return Entity("VERTEX", "Walls", groups); };
    const std::string end = Entity("SEQEND", "Walls", {});
    const std::string wide =
        Entity("POLYLINE", "Walls", {{40, 0.1}, {41, 0.1}}) + vertex({{10, 2}, {20, 1.1}}) +
        vertex({{10, 2}, {20, 3.5}, {40, 0.3}, {41, 0.3}}) + vertex({{10, 2}, {20, 4.9}}) + end;
    std::string faces = Entity("POLYLINE", "Walls", {{70, 64}});
    for (const double x : {5.0, 5.25})
    {
        for (const Point& corner : {Point{1.1, 0}, {4.9, 0}, {4.9, 3}, {1.1, 3}})
        {
            faces += vertex({{10, x}, {20, corner.x}, {30, corner.y}, {70, 192}});
        }
    }
    faces += vertex({{70, 128}, {71, 1}, {72, 2}, {73, -3}, {74, 4}}) +
             vertex({{70, 128}, {71, 5}, {72, 6}, {73, 7}, {74, 8}}) + end;
    const std::string floor =
        Entity("3DFACE",
               "Walls",
               {{10, 1.1}, {20, 1.1}, {11, 6.9}, {21, 1.1}, {12, 6.9}, {22, 4.9}});
    const Scene scene = ReadScene(law.Write("a.dxf", Dxf(DxfRoom() + wide + faces + floor)));
    ExpectDepths(law, scene, Across(3), {{"brick", 0.35}}, "the default width");
    ExpectDepths(law, scene, Across(4), {{"brick", 0.55}}, "the vertex's own");
}

const LawSuite SUITE("dxf",
                     {LAW(DxfCurvesHaveTheirLengths),
                      LAW(RandomNestedTransformsAgree),
                      LAW(DxfNamesFollowTheirCodePage),
                      LAW(SplineIsItsCurve),
                      LAW(HatchHasItsEdgesAndItsHole),
                      LAW(FrozenInsertionHidesAllAndOffOnlyItsOwn),
                      LAW(OldPolylinesHaveWidthsAndFaces)});

} // namespace
} // namespace mrfdpf::plans::dxf_test
