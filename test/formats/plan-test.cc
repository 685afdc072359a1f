#include "base/text.h"
#include "formats/scene-reader.h"
#include "support/fixtures.h"

namespace mrfdpf::plan_test
{
namespace
{

using Groups = std::vector<std::pair<int, double>>;

std::string
Entity(const std::string& type,
       const std::string& layer,
       const Groups& groups,
       const std::string& name = "")
{
    std::string text =
        Concat("  0\n", type, "\n  8\n", layer, '\n', name.empty() ? "" : "  2\n" + name + '\n');
    for (const auto& [code, value] : groups)
    {
        text += Concat(code, '\n', FormatExactly(value), '\n');
    }
    return text;
}

std::string
Line(const Point& a, const Point& b, const std::string& layer = "Walls")
{
    return Entity("LINE", layer, {{10, a.x}, {20, a.y}, {11, b.x}, {21, b.y}});
}

std::string
DefineBlock(const std::string& name, const std::string& entities, const Point& base = {})
{
    return Entity("BLOCK", "0", {{10, base.x}, {20, base.y}}, name) + entities + "0\nENDBLK\n";
}

std::string
Dxf(const std::string& entities, const std::string& blocks = "", int units = 6)
{
    return Concat("0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n",
                  units,
                  "\n0\nENDSEC\n0\nSECTION\n2\nBLOCKS\n",
                  blocks,
                  "0\nENDSEC\n0\nSECTION\n2\nENTITIES\n",
                  entities,
                  "0\nENDSEC\n0\nEOF\n");
}

Scene
ReadPlan(Law& law, const std::string& file, const std::string& bytes, const std::string& keys)
{
    law.Write(file, bytes);
    return ReadScene(law.Write("plan.yaml", "plan: {file: " + file + ", " + keys + "}"));
}

double
MeasureWalls(const Scene& scene)
{
    double length = 0;
    for (const Wall& wall : scene.GetWalls())
    {
        length += wall.line.GetLength();
    }
    return length;
}

void
ExpectBounds(Law& law, const Scene& scene, const Rectangle& expected, double tolerance)
{
    const Rectangle bounds = scene.GetWallBounds();
    law.ExpectAtMost(
        std::max((bounds.low - expected.low).GetLength(),
                 (bounds.high - expected.high).GetLength()),
        tolerance,
        Concat("bounds ", bounds.low.x, ',', bounds.low.y, ' ', bounds.high.x, ',', bounds.high.y));
}

/// @return the thickness of each wall that a path crosses
std::vector<double>
Cross(const Scene& scene, const Segment& path)
{
    std::vector<double> crossed;
    for (const Wall& wall : scene.GetWalls())
    {
        crossed.insert(crossed.end(), wall.line.Crosses(path) ? 1 : 0, wall.thickness);
    }
    return crossed;
}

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
                                 "'/>");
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

void
SvgIsChosenByClassIdOrColor(Law& law)
{
    const std::string svg = R"(<?xml version="1.0"?><!DOCTYPE svg [<!ENTITY x SYSTEM "secret.txt">]>
<svg xmlns="http://www.w3.org/2000/svg" width="1000cm" viewBox="0 0 100 100">
<style>/* note */ .a, .b { stroke: rgb(255, 0, 0) }</style>
<defs><path id="half" d="m0 0a10 10 0 0 1 20 0"/></defs>
<rect class="a outer" x="10" y="10" width="80" height="40"/>
<use href="#half" x="30" y="80" style="stroke:#00f"/><use href="other.svg#x"/>
<path id="bend" d="M0,90h10v-10Q20 80 20 70t10-10" display="none"/><text>&x;</text>
<polyline id="p" points="0,95 30,95 30,55"/></svg>)";
    ExpectBounds(law,
                 ReadPlan(law, "a.svg", svg, "layers: {outer: brick}"),
                 {{1, 5}, {9, 9}},
                 1e-9);
    law.ExpectNear(MeasureWalls(ReadPlan(law, "a.svg", svg, "colors: {red: brick}")),
                   24,
                   1e-9,
                   "by colour");
    law.ExpectNear(MeasureWalls(ReadPlan(law, "a.svg", svg, "layers: {p: brick}")),
                   7,
                   1e-9,
                   "by id");
    ExpectBounds(law,
                 ReadPlan(law, "a.svg", svg, "widest: 0, colors: {'#0000FF': glass}"),
                 {{3, 2}, {5, 3}},
                 0.01);
    law.ExpectRefusal([&] { ReadPlan(law, "a.svg", svg, "layers: {bend: brick}"); },
                      {"plan.yaml:1", "'bend'"});
    // A parabola's top is halfway to its control point.
    ExpectBounds(
        law,
        ReadPlan(law, "a.svg", "<svg><path d='M0 0q2-4 4 0t4 0'/></svg>", "scale: 1, widest: 0"),
        {{0, -2}, {8, 2}},
        1e-9);
}

std::string
DrawPgm(int width, int height, const std::function<int(int, int)>& shade)
{
    std::string bytes = Concat("P5\n# note\n", width, ' ', height, "\n255\n");
    for (int y = height - 1; y >= 0; --y)
    {
        for (int x = 0; x < width; ++x)
        {
            bytes += static_cast<char>(shade(x, y));
        }
    }
    return bytes;
}

void
RandomRoomsAreTracedFromImages(Law& law)
{
    std::mt19937 random(3);
    for (int trial = 0; trial < 12; ++trial)
    {
        const int wall = 1 + static_cast<int>(random() % 8);
        const int right = 90 + static_cast<int>(random() % 60);
        const int top = 60 + static_cast<int>(random() % 30);
        const auto inRoom = [&](int x, int y, int inset) {
            return x >= 10 + inset && x < right - inset && y >= 10 + inset && y < top - inset;
        };
        const std::string image = DrawPgm(160, 100, [&](int x, int y) {
            const bool speck = x == 30 && y == 30;
            return speck || (inRoom(x, y, 0) && !inRoom(x, y, wall)) ? 0
                   : inRoom(x, y, 0) && x / 2 == 25                  ? 128
                                                                     : 255;
        });
        const Scene scene = ReadPlan(
            law,
            "a.pgm",
            image,
            "scale: 0.05, colors: {black: concrete, gray: {material: glass, thickness: 0.01}}");
        ExpectBounds(law,
                     scene,
                     Rectangle{{0.5, 0.5}, {0.05 * right, 0.05 * top}}.Grown(-0.025 * wall),
                     0.075);
        std::vector<double> crossed = Cross(scene, {{0, 1.52}, {8, 1.52}});
        std::sort(crossed.begin(), crossed.end());
        law.Expect(crossed.size() == 3 && crossed[0] == 0.01,
                   Concat("walls crossed in trial ", trial));
        law.ExpectNear(crossed.back(), 0.05 * wall, 1e-9, "thickness");
    }
}

void
RosMapFollowsItsPose(Law& law)
{
    law.Write("map.pgm", DrawPgm(60, 40, [](int x, int y) {
                  return y == 9 && x >= 10 && x < 50 ? 0 : y > 30 ? 205 : 254;
              }));
    const Scene scene =
        ReadScene(law.Write("map.yaml",
                            "image: map.pgm\nresolution: 0.1\norigin: [2, -1, 1.5707963]\nnegate: "
                            "0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n"));
    ExpectBounds(law, scene, {{1.05, 0}, {1.05, 4}}, 0.02);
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

void
AbsurdSizeNamesTheLikelyUnit(Law& law)
{
    const CapturedErrors errors;
    ReadScene(law.Write("tiny.dxf", Dxf(Line({0, 0}, {800, 0}), "", 4)));
    ReadScene(law.Write("huge.dxf", Dxf(Line({0, 0}, {30000, 0}), "", 6)));
    law.ExpectText(errors.GetText(),
                   {"0.8 m long", "likely inches", "likely millimetres", "scale: 0.001"});
}

void
HostileFilesAreRefusedQuickly(Law& law)
{
    const auto insert = [](int block) { return Entity("INSERT", "0", {}, Concat('b', block)); };
    std::string doubling = DefineBlock("b0", "");
    std::string deep = DefineBlock("b0", Line({0, 0}, {5, 0}));
    std::string groups;
    for (int i = 1; i <= 70; ++i)
    {
        doubling += DefineBlock(Concat('b', i), insert(i - 1) + insert(i - 1));
        deep += DefineBlock(Concat('b', i), insert(i - 1));
        groups = Concat("<g>", groups, "</g>");
    }
    for (const auto& [name, bytes, part] : std::vector<std::array<std::string, 3>>{
             {"a.dxf",
              Dxf(insert(0), DefineBlock("b0", insert(1)) + DefineBlock("b1", insert(0))),
              "inserts itself"},
             {"a.dxf", Dxf(insert(50), doubling), "limit"},
             {"a.dxf", Dxf(insert(70), deep), "nest deeper"},
             {"a.dxf", Dxf(Line({0, 0}, {5, 0}), "", 0), "no scale"},
             {"a.dxf", Dxf(Line({0, 0}, {5, 0})).substr(0, 130), "a.dxf:"},
             {"a.dxf", "AutoCAD Binary DXF\r\n\x1A", "ASCII DXF"},
             {"a.dwg", "AC1027", "dwg2dxf"},
             {"a.svg", "<svg><g id='a'><use href='#a'/></g></svg>", "refers to itself"},
             {"a.svg", "<svg>" + groups + "</svg>", "nest deeper"},
             {"a.svg", "<svg>\n<line x1='a'/></svg>", "a.svg:2"},
             {"a.pgm", "P5 100000 100000 255 ", "limit"},
             {"a.pgm", "P5 10 10 255 abc", "cut short"},
             {"a.png", "\x89PNG\r\n", "damaged"},
             {"a.jpg", "\xFF\xD8\xFF", "save it as PNG"}})
    {
        law.ExpectRefusal([&, &name = name, &bytes = bytes] { ReadScene(law.Write(name, bytes)); },
                          {part});
    }
}

/// Any other exception, or a crash, fails the case.
void
MutatedFilesReadOrAreRefused(Law& law)
{
    const CapturedErrors quiet;
    std::mt19937 random(11);
    int refused = 0;
    for (const auto& [name, clean] : std::vector<std::pair<std::string, std::string>>{
             {"a.csv", OFFICE_CSV},
             {"a.yaml",
              "bounds: [0, 0, 9, 9]\nmaterials: {m: {permittivity: 2}}\nwalls:\n  - {from: [0, 5], "
              "to: [8, 5], thickness: 0.2, material: m}\nopenings: [{from: [1, 5], to: [2, 5]}]\n"},
             {"a.dxf",
              Dxf(Entity("INSERT", "w", {{41, 2}, {70, 2}}, "b") +
                      Entity("ARC", "w", {{40, 3}, {51, 90}}),
                  DefineBlock("b", Line({0, 0}, {5, 0})))},
             {"a.svg",
              "<svg width='900cm' viewBox='0 0 9 9'><g transform='rotate(5)'><path d='M0 0h5a2 2 0 "
              "01 2 2c1 1 2 2 3 0z'/><circle r='3'/></g></svg>"},
             {"a.pgm", "P2 4 3 9 0 0 0 0 9 9 9 0 0 0 0 0"}})
    {
        const std::string scene = name == "a.pgm"
                                      ? law.Write("p.yaml", "plan: {file: a.pgm, scale: 1}")
                                      : law.GetPath(name);
        for (int trial = 0; trial < 400; ++trial)
        {
            std::string bytes = clean;
            for (int edit = 0; edit <= trial % 3; ++edit)
            {
                const std::string letters = "0159-.e,; \n\"'{[(<#z\xFF";
                const size_t at = random() % bytes.size();
                const size_t removed = random() % 3;
                bytes.replace(at, removed, 1, letters[random() % letters.size()]);
            }
            law.Write(name, bytes);
            try
            {
                law.Expect(std::isfinite(MeasureWalls(ReadScene(scene))), bytes);
            }
            catch (const InputError&)
            {
                ++refused;
            }
        }
    }
    law.ExpectAtLeast(refused, 500, "refusals");
}

const LawSuite SUITE("plans",
                     {LAW(DxfCurvesHaveTheirLengths),
                      LAW(RandomNestedTransformsAgree),
                      LAW(TwoFacesMakeOneClosedWall),
                      LAW(SvgIsChosenByClassIdOrColor),
                      LAW(RandomRoomsAreTracedFromImages),
                      LAW(RosMapFollowsItsPose),
                      LAW(DxfNamesFollowTheirCodePage),
                      LAW(AbsurdSizeNamesTheLikelyUnit),
                      LAW(HostileFilesAreRefusedQuickly),
                      LAW(MutatedFilesReadOrAreRefused)});

} // namespace
} // namespace mrfdpf::plan_test
