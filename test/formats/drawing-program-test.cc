#include "formats/images/image.h"
#include "plane/fields/plan-sizing.h"
#include "support/plan-fixtures.h"
#include "support/program.h"

#include <filesystem>

namespace mrfdpf::plans::drawing_program_test
{
namespace
{

const std::string CASES = MR_FDPF_SOURCE_DIR "/test/formats/cases/";

/// Each case is one room, and NAME.ref.csv is the wall table that means the same.
void
EachCaseMeansItsTable(Law& law)
{
    const CapturedErrors errors;
    size_t count = 0;
    for (const auto& entry : std::filesystem::directory_iterator(CASES))
    {
        const std::filesystem::path& path = entry.path();
        const std::string table = CASES + path.stem().string() + ".ref.csv";
        if (!std::filesystem::exists(table) || path.extension() == ".pgm")
        {
            continue;
        }
        ++count;
        const Scene read = ReadScene(path);
        const Scene right = ReadScene(table);
        for (const Segment& probe : {Segment{{0, 1.3}, {8, 1.3}},
                                     {{0, 3}, {8, 3}},
                                     {{0, 4.3}, {8, 4.3}},
                                     {{2, 0}, {2, 6}},
                                     {{4.9, 0}, {4.9, 6}}})
        {
            ExpectDepths(law, read, probe, Probe(right, probe), path.filename());
        }
        Channel ours(read, MakeSettings(3));
        Channel theirs(right, MakeSettings(3));
        const Position a{2.4, 2.6, 1.5};
        const Position b{5.7, 3.3, 1.5};
        law.ExpectNear(MeanDb(ours, a, b), MeanDb(theirs, a, b), 1, path.filename());
    }
    law.ExpectAtLeast(static_cast<double>(count), 23, "cases");
    ReadScene(CASES + "missing-parts.dxf");
    law.ExpectText(errors.GetText(),
                   {"'CORE' (1, a block that lies in 'core.dwg'", "(1, ACAD_PROXY_ENTITY"});
}

void
ConvertedSceneIsTheSameScene(Law& law)
{
    for (const char* name :
         {"window.dxf", "named-color.yaml", "raw-map.yaml", "rooms.xml", "rooms.ifc"})
    {
        RunShell(law, Concat("mr-fdpf convert --out=a.yaml --scene=", CASES, name));
        law.Expect(ReadScene(law.GetPath("a.yaml")).GetFingerprint() ==
                       ReadScene(CASES + name).GetFingerprint(),
                   name);
    }
    law.ExpectText(RunShell(law, "mr-fdpf convert --scene=a.yaml --out=a.csv", 2).errors,
                   {".yaml"});
}

void
InspectShowsWhatWasLeftOut(Law& law)
{
    const auto inspect = [&](const std::string& name) {
        const std::string report =
            RunShell(law, "mr-fdpf inspect --frequency=1e9 --png=a.png --scene=" + CASES + name)
                .output;
        const Image picture(law.GetPath("a.png"));
        return std::pair(
            report,
            std::count_if(picture.pixels.begin(), picture.pixels.end(), [](const Rgb& color) {
                return color[0] > color[1] + 30 && color[2] > color[1] + 30;
            }));
    };
    const auto [report, pink] = inspect("no-wall-layer.dxf");
    law.ExpectText(
        report,
        {R"({"name":"Möbel","count":1,"reason":"furniture"})", R"("scale_from":"the header")"});
    law.Expect(pink > 1000 && inspect("partition-layer.dxf").second == 0,
               "the colour of what is left out");
}

/// photo.jpg is 120 x 80 pixels, with a wall of 8 along its top. Its Exif tag turns it clockwise.
void
JpegIsTurnedAsAViewerTurnsIt(Law& law)
{
    const Scene scene = ReadPlan(law, "a.jpg", ReadFile(CASES + "photo.jpg"), "scale: 0.025");
    ExpectBounds(law, scene, {{1.9, 0}, {1.9, 3}}, 0.05);
    ExpectDepths(law, scene, {{0, 1}, {3, 1}}, {{"brick", 0.2}}, "the wall");
}

/// Walls that share a width in cells are fitted from one of them, which must cost no accuracy.
void
ManyThicknessesKeepTheirLosses(Law& law)
{
    Scene scene;
    for (int i = 0; i < 120; ++i)
    {
        scene.AddWall({{0.3 * i, 0}, {0.3 * i + 0.2, 0}}, 0.1 + 0.0005 * i, "concrete", {});
    }
    const PlanGrid grid = PlanSizing(scene, CARRIER, MakeSettings()).DrawGrid();
    for (size_t i = 0; i < 120; ++i)
    {
        law.ExpectAtMost(grid.GetDrawn(i).fit.misfitDb, 0.5, "against the exact slab");
    }
}

void
TutorialHasItsFiles(Law& law)
{
    const std::string folder = "'" MR_FDPF_SOURCE_DIR "/scenes/tutorial'";
    law.ExpectText(
        RunShell(law,
                 "cp " + folder + "/* . && mr-fdpf inspect --scene=floor.dxf --frequency=2.437GHz")
            .output,
        {"\"bounds\": [0.0,0.0,30.0,14.0]"});
    const Table survey(law.GetPath("survey.csv"), {"tx_id", "rssi_dbm"});
    law.ExpectAtLeast(static_cast<double>(survey.GetRows().size()), 20, "enough to calibrate");
}

const LawSuite SUITE("drawing-cases",
                     {LAW(EachCaseMeansItsTable),
                      LAW(ConvertedSceneIsTheSameScene),
                      LAW(InspectShowsWhatWasLeftOut),
                      LAW(JpegIsTurnedAsAViewerTurnsIt),
                      LAW(ManyThicknessesKeepTheirLosses),
                      LAW(TutorialHasItsFiles)});

} // namespace
} // namespace mrfdpf::plans::drawing_program_test
