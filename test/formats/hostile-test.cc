#include "formats/files/child-process.h"
#include "support/plan-fixtures.h"

namespace mrfdpf::plans::hostile_test
{
namespace
{

void
HostileFilesAreRefusedQuickly(Law& law)
{
    const auto insert = [](int block) { return Entity("INSERT", "0", {}, Concat('b', block)); };
    std::string doubling = DefineBlock("b0", "");
    std::string deep = DefineBlock("b0", Line({0, 0}, {5, 0}));
    std::string groups;
    std::string laughs = "<defs><g id='g0'/></defs>";
    for (int i = 1; i <= 70; ++i)
    {
        doubling += DefineBlock(Concat('b', i), insert(i - 1) + insert(i - 1));
        deep += DefineBlock(Concat('b', i), insert(i - 1));
        laughs += i < 25 ? Concat("<g id='g",
                                  i,
                                  "'><use href='#g",
                                  i - 1,
                                  "'/><use href='#g",
                                  i - 1,
                                  "'/></g>")
                         : "";
        groups = Concat("<g>", groups, "</g>");
    }
    for (const auto& [name, bytes, part] : std::vector<std::array<std::string, 3>>{
             {"a.dxf",
              Dxf(insert(0), DefineBlock("b0", insert(1)) + DefineBlock("b1", insert(0))),
              "inserts itself"},
             {"a.dxf", Dxf(insert(50), doubling), "limit"},
             {"a.dxf", Dxf(insert(70), deep), "nest deeper"},
             {"a.dxf", Dxf(Line({0, 0}, {500, 0}), "", 0), "no scale"},
             {"a.dxf", Dxf(Entity("LWPOLYLINE", "w", {{90, 2e9}})), "limit"},
             {"a.dxf", Dxf(Entity("INSERT", "w", {{70, 3e4}, {71, 3e4}}, "b0"), deep), "limit"},
             {"a.dxf", Dxf(Line({0, 0}, {5, 0})).substr(0, 130), "a.dxf:"},
             {"a.dxf", "AutoCAD Binary DXF\r\n\x1A", "ASCII DXF"},
             {"a.dwg", "AC1027", "dwg2dxf"},
             {"a.svg", "<svg><g id='a'><use href='#a'/></g></svg>", "refers to itself"},
             {"a.svg", "<svg>" + groups + "</svg>", "nest deeper"},
             {"a.svg", "<svg>\n<line x1='a'/></svg>", "a.svg:2"},
             {"a.pgm", "P5 100000 100000 255 ", "limit"},
             {"a.pgm", "P5 10 10 255 abc", "cut short"},
             {"a.png", "\x89PNG\r\n", "damaged"},
             {"a.jpg", "\xFF\xD8\xFF", "damaged"},
             {"a.svg", "<svg>" + laughs + "</svg>", "limit"},
             {"a.pdf", "%PDF-1.4 nothing", "cannot be opened"},
             {"a.xml", "<scene><include filename='a.xml'/></scene>", "limit"},
             {"a.xml",
              "<scene><shape type='ply'><string name='filename' value='a.xml'/></shape></scene>",
              "no mesh"},
             {"a.xml",
              "<scene><shape type='shapegroup' id='g'><shape type='instance'><ref "
              "id='g'/></shape></shape><shape type='instance'><ref id='g'/></shape></scene>",
              "limit"},
             {"a.ply",
              "ply\nformat binary_little_endian 1.0\nelement vertex 2000000000\nproperty float "
              "x\nend_header\n",
              "a.ply"},
             {"a.ifc",
              "ISO-10303-21;#1=IFCPROJECT(" + std::string(100000, '(') + ";END-ISO-10303-21;",
              "limit"},
             {"a.ifc", "ISO-10303-21;#1=IFCPROJECT('", "cut short"},
             {"a.rvt", "x", "export the model as IFC"},
             {"a.skp", "x", "SketchUp"},
             {"a.fbx", "x", "OBJ or glTF"},
             {"plan", "AC1032", "DWG"},
             {"a.tif", "x", "save it as PNG"},
             {"a.xml", "<robot/>", "Mitsuba"}})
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
        for (int trial = 0; trial < (name == "a.svg" || name == "a.dxf" ? 60 : 400); ++trial)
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
    law.ExpectAtLeast(refused, 400, "refusals");
}

void
ReaderThatFailsIsARefusal(Law& law)
{
    law.ExpectRefusal([] { RunInChild("a", []() -> std::string { std::abort(); }); },
                      {"a: the reader stopped"});
    law.ExpectRefusal([] { RunInChild("a", [] { return std::string(size_t{3} << 30, 'x'); }); },
                      {"limit of 1.5 GB"});
    law.Expect(RunInChild("a", [] { return std::string(300000, 'x'); }).size() == 300000,
               "a long reply");
}

const LawSuite SUITE("hostile-plans",
                     {LAW(HostileFilesAreRefusedQuickly),
                      LAW(MutatedFilesReadOrAreRefused),
                      LAW(ReaderThatFailsIsARefusal)});

} // namespace
} // namespace mrfdpf::plans::hostile_test
