#include "formats/scene-reader.h"
#include "formats/table.h"
#include "plane/grid/grid-layout.h"
#include "store/tree-series.h"
#include "support/fixtures.h"

namespace mrfdpf::input_test
{
namespace
{

const std::string HEADER = "x1,y1,x2,y2,thickness,material\n";

void
ExpectOneBrickWall(Law& law, const Scene& scene, const std::string& what)
{
    Scene expected;
    expected.AddWall({{-1.5, 2}, {3, 4.25}}, 0.12, "brick", {});
    law.Expect(scene.GetFingerprint() == expected.GetFingerprint(), what);
}

std::string
ToUtf16(const std::string& ascii)
{
    std::string bytes = "\xFF\xFE";
    for (const char letter : ascii)
    {
        bytes += {letter, '\0'};
    }
    return bytes;
}

void
SavedTablesReadLikeCleanOnes(Law& law)
{
    const std::string clean = HEADER + "-1.5,2,3,4.25,0.12,brick\n";
    for (const std::string& text : std::vector<std::string>{
             clean,
             "\xEF\xBB\xBF" + clean,
             ToUtf16(clean),
             Concat("Ground floor, west\r\n\r\nX1; Y1 ;x2;y2;Thickness (m);Material\r\n",
                    "-1,5;2;3;4,25;0,12;Brick\r\n;;;;;\r\n"),
             Concat("material\tnote\tthickness\ty2\tx2\ty1\tx1\nbrick\tK\xFC",
                    "che\t1.2E-1\t4.25\t+3\t2\t-1.5"),
             "# plan\n" + HEADER + "# outer walls\n\"-1,5\",2,3,\"4,25\",\"0,12\", \"brick\"\n",
             "x1  y1 x2 y2   thickness material\r  \u22121.5 2  3 4.25 0.12 brick\r"})
    {
        ExpectOneBrickWall(law, ReadScene(law.Write("walls.csv", text)), text);
    }
}

void
YamlHoldsWallsMaterialsAndBounds(Law& law)
{
    law.Write("walls.csv", HEADER + "-1.5,2,3,4.25,0.12,brick\n");
    ExpectOneBrickWall(law, ReadScene(law.Write("a.yaml", "walls: walls.csv\n")), "a path");
    ExpectOneBrickWall(
        law,
        ReadScene(law.Write(
            "b.JSON",
            ToUtf16(
                R"({"Walls": [{"from": [-1.5, 2], "to": [3, 4.25], "thickness": 0.12, "material": "Brick"}]})"))),
        "JSON");
    const Scene scene =
        ReadScene(law.Write("c.yml",
                            "bounds: [0, 1, 20, 10]\n"
                            "materials:\n\tShelf: {permittivity: 2, conductivity: 0.05}\n"
                            "walls:\n"
                            "  - &a {from: [0, 5], to: [8, 5], thickness: 0.2, material: shelf}\n"
                            "  - {<<: *a, to: [0, 9]}\n"));
    const Complex permittivity = scene.GetLayers(scene.GetWalls().at(1), 1e9)[0].permittivity;
    law.ExpectNear(std::abs(permittivity - Complex(2, -17.975 * 0.05)), 0, 1e-4, "own material");
    law.ExpectNear(scene.GetWallBounds().high.y, 9, 0, "merged wall");
    law.ExpectNear(scene.GetBounds().value_or(Rectangle{}).high.x, 20, 0, "bounds");
}

void
BadScenesNameFileLineAndCause(Law& law)
{
    struct Case
    {
        std::string name;
        std::string text;
        std::vector<std::string> parts;
    };

    const std::string wall = "0,0,1,0,0.1,brick\n";
    const std::string yaml = "walls:\n  - {from: [0, 0], to: [1, 0], ";
    for (const Case& bad : std::vector<Case>{
             {"a.csv",
              Concat(HEADER, wall, "0,0,1,1,0.1,concret\n"),
              {"a.csv:3", "did you mean 'concrete'"}},
             {"a.csv", HEADER + "0,NaN,1,1,0.1,brick\n", {"a.csv:2", "y1", "finite", "NaN"}},
             {"a.csv", HEADER + "\n0,0,1,1,-0.1,brick\n", {"a.csv:3", "thickness", "negative"}},
             {"a.csv", HEADER + "0,0,1,1,200,brick\n", {"a.csv:2", "metres"}},
             {"a.csv", HEADER + "0,0,1,1\n", {"a.csv:2", "thickness is missing"}},
             {"a.csv", HEADER + "0,0,1,1,0,1,brick\n", {"a.csv:2", "decimal commas"}},
             {"a.csv", Concat(HEADER, "0,0,1,1,0.1,\"brick\n", wall), {"a.csv:2", "quote"}},
             {"a.csv",
              "x1;y1;x2;y2;thickness;material\n0;0;1.200;0;0,1;wood\n",
              {"a.csv:2", "decimal mark"}},
             {"a.csv", "x1,y1,x2,y2,material\n", {"a.csv:1", "lacks the column thickness"}},
             {"a.csv", "", {"a.csv", "empty"}},
             {"a.csv", "PK\x03\x04", {"a.csv", "workbook"}},
             {"a.yaml",
              yaml + "thickness: .nan, material: wood}",
              {"a.yaml:2", "thickness", "finite"}},
             {"a.yaml",
              yaml + "thicknes: 1, material: wood}",
              {"a.yaml:2", "did you mean 'thickness'"}},
             {"a.yaml", yaml + "thickness: 1}", {"a.yaml:2", "material"}},
             {"a.yaml", "walls: []\nwalls: []\n", {"a.yaml:2", "twice"}},
             {"a.yaml", "\nwalls: gone.csv\n", {"a.yaml:2", "gone.csv", "No such file"}},
             {"a.yaml", "walls: []\nbounds: [0, 0, -1, 4]\n", {"a.yaml:2", "x0 < x1"}},
             {"a.yaml",
              "walls: []\nmaterials: {m: {permittivity: 0.2}}",
              {"a.yaml:2", "permittivity"}},
             {"a.yaml", "walls: [\n", {"a.yaml:", "not valid YAML"}}})
    {
        law.ExpectRefusal([&] { ReadScene(law.Write(bad.name, bad.text)); }, bad.parts);
    }
    law.ExpectRefusal([&] { ReadScene(law.GetPath("none.csv")); }, {"none.csv", "No such file"});
}

void
SettingsTakeUnitsAndRefuseNonsense(Law& law)
{
    Settings settings;
    settings.Set("Frequency", "2.437 GHz");
    settings.Set("MemoryLimit", "1.5GiB");
    law.ExpectNear(settings.frequency, 2.437e9, 0, "frequency");
    law.ExpectNear(settings.memoryLimit, 1.5 * 1024 * 1024 * 1024, 0, "memory");
    law.ExpectRefusal([&] { settings.Set("Frequency", "2.4"); }, {"--frequency", "in Hz"});
    law.ExpectRefusal([&] { settings.Set("Frequency", "nan"); }, {"--frequency"});
    law.ExpectRefusal([&] { settings.Set("Threads", "1.5"); }, {"whole number"});
    law.ExpectRefusal([&] { settings.Set("Method", "krilov"); }, {"did you mean 'krylov'"});
    law.ExpectRefusal([&] { OpenOffice(law, {}); }, {"frequency is missing", "Frequency"});
    law.ExpectRefusal([&] { Channel::Open(MakeSettings()); }, {"Scene"});
}

void
AutomaticScaleIsTheSmallestWithinBudget(Law& law)
{
    // 84 x 31 m at 5.2 GHz is 2604 m2 over cells of (9.6 mm)2: 28 million, so 7 times the budget.
    const Scene scene = MakeEmptyScene({{0, 0}, {84, 31}});
    law.ExpectNear(GridLayout(scene, 5.2e9, 0, 6).scale, 3, 0, "at 5.2 GHz");
    law.ExpectNear(GridLayout(scene, 868e6, 0, 6).scale, 1, 0, "at 868 MHz");
    Settings settings = MakeSettings(0);
    settings.frequency = 5.2e9;
    const CapturedErrors errors;
    Channel(scene, settings).GetEngine();
    law.ExpectText(errors.GetText(), {"frequency scale 3"});
}

void
SceneOverTheMemoryLimitIsRefused(Law& law)
{
    const size_t before = TreeSeries::CountBuilt();
    for (const auto& [side, limit] : {std::pair{5000.0, 8e9}, {20.0, 8.35e7}})
    {
        Settings settings = MakeSettings();
        settings.memoryLimit = limit;
        Channel channel(MakeEmptyScene({{0, 0}, {side, side}}), settings);
        law.ExpectRefusal(
            [&] {
                MeanDb(channel, {1, 1, 1}, {2, 2, 1});
            },
            {"estimated", "B of memory", "MemoryLimit", "FrequencyScale"});
    }
    law.Expect(TreeSeries::CountBuilt() == before, "a tree was built");
}

void
TextStaysTextInCsv(Law& law)
{
    law.Expect(EscapeCsvCell("=SUM(A1)") == "'=SUM(A1)", "a formula");
    law.Expect(EscapeCsvCell("-56.5") == "-56.5", "a negative number");
    law.Expect(EscapeCsvCell("a,\"b\"") == R"("a,""b""")", "quotes");
}

const LawSuite SUITE("input",
                     {LAW(SavedTablesReadLikeCleanOnes),
                      LAW(YamlHoldsWallsMaterialsAndBounds),
                      LAW(BadScenesNameFileLineAndCause),
                      LAW(SettingsTakeUnitsAndRefuseNonsense),
                      LAW(AutomaticScaleIsTheSmallestWithinBudget),
                      LAW(SceneOverTheMemoryLimitIsRefused),
                      LAW(TextStaysTextInCsv)});

} // namespace
} // namespace mrfdpf::input_test
