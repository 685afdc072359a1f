// Trees of few modes in space, and what makes a real room fit.

#include "channel/engine-choice.h"
#include "channel/forecast.h"
#include "formats/scene-reader.h"
#include "statistics/block-statistics.h"
#include "statistics/fading-statistics.h"
#include "store/tree-series.h"
#include "support/volume-fixtures.h"
#include "volume/grid/spread-source.h"
#include "volume/volume-link.h"

#include <filesystem>
#include <numeric>

namespace mrfdpf::volume_mode_test
{
namespace
{

constexpr auto HALL = "bounds: [0, 0, 4, 3.6, 0, 3]\n"
                      "floor: {thickness: 0.3, material: concrete}\n"
                      "walls:\n"
                      "  - {from: [0, 3.6], to: [4, 3.6], thickness: 0.3, material: brick}\n"
                      "  - {from: [3, 0], to: [3, 1.4], thickness: 0.02, material: glass}\n"
                      "boxes: [{from: [0.6, 2.6, 0], to: [1.4, 3.2, 0.8], material: wood}]\n";

constexpr auto BRICK_ROOM = "floor: {thickness: 0.2, material: concrete}\n"
                            "ceiling: {elevation: 2.5, thickness: 0.2, material: concrete}\n"
                            "walls:\n"
                            "  - {from: [0, 0], to: [4, 0], thickness: 0.12, material: brick}\n"
                            "  - {from: [4, 0], to: [4, 4], thickness: 0.12, material: brick}\n"
                            "  - {from: [4, 4], to: [0, 4], thickness: 0.12, material: brick}\n"
                            "  - {from: [0, 4], to: [0, 0], thickness: 0.12, material: brick}\n";

std::vector<Complex>
ListLinks(Channel& channel, const std::vector<End>& ends)
{
    std::vector<Complex> links;
    for (size_t i = 0; i < ends.size(); ++i)
    {
        for (size_t j = 0; j < i; ++j)
        {
            links.push_back(channel.GetPointResponse(ends[i], ends[j]));
        }
    }
    return links;
}

void
FewModesGiveTheLinksOfAllPorts(Law& law)
{
    Settings settings = InSpace();
    settings.bandwidth = 4e6;
    settings.sources = 1;
    const std::shared_ptr<Channel> few = OpenScene(law, HALL, settings);
    law.Expect(!Forecast(few->GetScene(), settings).keepsAllPorts, "few modes");
    settings.method = BandMethod::EXACT;
    const std::shared_ptr<Channel> all = OpenScene(law, HALL, settings);

    std::vector<End> anywhere;
    for (const Position& place : DrawPositions({{0.1, 0.1}, {3.9, 3.3}}, 12))
    {
        const auto n = static_cast<double>(anywhere.size());
        anywhere.push_back(WithDipole({place.x, place.y, 0.1 + 0.24 * n}, {std::cos(n), 1, n / 4}));
    }
    few->Expect(anywhere);
    law.ExpectAtMost(ErrorDb(ListLinks(*few, anywhere), ListLinks(*all, anywhere)),
                     -35,
                     "anywhere");

    // Sixteen cells from the lattice's corner, three cuts meet.
    const VolumeGrid grid({few->GetScene(), METRE_WAVES, 1, 6}, 0, SolidUse::SIZING);
    const Position joint = grid.GetCentre({16, 16, 16});
    for (const Position& way : {Position{0.4, 0, 0}, {0, 0.8, 0}, {0.6, -0.9, 0}, {0, 1.1, 0.7}})
    {
        const Position other = joint + way;
        const Complex exact = all->GetPointResponse(joint, other);
        law.ExpectAtMost(ErrorDb({few->GetPointResponse(joint, other)}, {exact}), -35, "by cuts");
        law.ExpectAtMost(ErrorDb({few->GetPointResponse(joint, {other, true})}, {exact}),
                         -35,
                         "moving");
        law.Expect(few->GetPointResponse(other, joint) == few->GetPointResponse(joint, other),
                   "reciprocity");
    }
    const Position near = joint + Position{0.4, 0, 0};
    law.ExpectNear(MeanDb(*few, joint, near), MeanDb(*all, joint, near), 0.2, "the local mean");

    const std::vector<double> edge{METRE_WAVES + 2e6};
    const size_t before = TreeSeries::CountBuilt();
    const std::vector<Complex> projected = few->GetResponse(joint, near, edge);
    law.Expect(TreeSeries::CountBuilt() == before, "one tree serves one source's band");
    law.ExpectAtMost(ErrorDb(projected, all->GetResponse(joint, near, edge)), -30, "Krylov");
}

void
NoModeCarriesAFieldThroughMetal(Law& law)
{
    const Settings settings = InSpace();
    const std::shared_ptr<Channel> channel = OpenScene(
        law,
        "bounds: [0, 0, 3.6, 3.6, -1.5, 1.8]\nfloor: {thickness: 0.02, material: metal}\n",
        settings);
    law.Expect(!Forecast(channel->GetScene(), settings).keepsAllPorts, "few modes");
    law.ExpectAtMost(PointDb(*channel, {1, 1, 0.3}, {2.6, 2, -0.4}), -250, "under the floor");
}

void
SpreadSourceHasTheSourcesField(Law& law)
{
    const Scene scene = ReadScene(
        law.Write("scene.yaml",
                  "bounds: [0, 0, 4, 1, 0, 1]\nfloor: {thickness: 0.25, material: concrete}\n"
                  "boxes: [{from: [0.9, 0.2, 0], to: [1.3, 0.7, 0.6], material: metal}]\n"));
    VolumeSolver solver(scene, METRE_WAVES, InSpace());
    const VolumeGrid& grid = solver.GetGrid();
    const Source source = VolumeLink::Place(grid, Position{0.7, 0.5, 0.2}).sources[0];
    const SpreadSource spread(grid, grid.MakeNodes(0), source);
    const std::shared_ptr<const Tree> tree = solver.GetTrees().Get(0);
    for (const Position& place : {Position{0.5, 0.4, 0.3}, {1.5, 0.5, 0.1}, {3.9, 0.9, 0.9}})
    {
        const Source reader = VolumeLink::Place(grid, place).sources[0];
        const auto read = [&](const Source& sent) {
            return tree->Emit({sent})->Couple(*tree->Emit({reader}))(0, 0);
        };
        law.ExpectAtMost(ErrorDb({spread.near.Read(reader) + read(spread.rest)}, {read(source)}),
                         -70,
                         Concat("at x = ", place.x));
    }
}

void
FixedNodesKeepATableInPlaceOfTrees(Law& law)
{
    Settings settings = InSpace();
    settings.cache = law.GetPath("cache");
    const std::string scene = "bounds: [0, 0, 3, 0.5, 0, 1]\nwalls: []\n";
    const std::vector<End> nodes{{{0.2, 0.2, 0.5}}, {{1.5, 0.3, 0.4}}, {{2.8, 0.2, 0.6}}};
    OpenScene(law, scene, settings)->Precompute(nodes, true);
    for (const auto& file : std::filesystem::directory_iterator(settings.cache))
    {
        if (file.path().extension() == ".tree")
        {
            std::filesystem::remove(file);
        }
    }
    const size_t before = TreeSeries::CountBuilt();
    const std::shared_ptr<Channel> channel = OpenScene(law, scene, settings);
    channel->Precompute(nodes, true);
    const double frequency = METRE_WAVES + 7e6;
    const Complex exact =
        CoupleDipoles(nodes[0].position, {0, 0, 1}, nodes[2].position, {0, 0, 1}, frequency);
    law.ExpectAtMost(ErrorDb(channel->GetResponse(nodes[0], nodes[2], {frequency}), {exact}),
                     -15,
                     "dipoles");
    law.Expect(TreeSeries::CountBuilt() == before, "no tree the second time");
}

void
ScaleIsChosenAndAnnounced(Law& law)
{
    Settings settings = InSpace(868e6, 0);
    const std::shared_ptr<Channel> low = OpenScene(law, BRICK_ROOM, settings);
    const Scene& scene = low->GetScene();
    law.Expect(SummarizeGrid(scene, settings).scale == 1, "a real room at 868 MHz");

    // At 2.437 GHz, scale 2 has 2.8 times the cells of that, and scale 3 has fewer.
    settings.frequency = CARRIER;
    const CapturedErrors errors;
    law.Expect(OpenScene(law, BRICK_ROOM, settings)->GetEngine().GetOutline().scale == 3,
               "at 2.4 GHz");
    law.ExpectText(errors.GetText(), {"frequency scale 3", "FrequencyScale"});
    settings.memoryLimit = 100e9;
    settings.method = BandMethod::EXACT;
    law.Expect(SummarizeGrid(scene, settings).scale == 3, "whatever the limit and the method");
}

void
BlocksHaveTheMomentsOfTheirPoints(Law& law)
{
    const Position from{0.3, 0.5, 0.5};
    const Position to{6.5, 0.5, 0.5};
    const auto empty = OpenScene(law, "bounds: [0, 0, 8, 1, 0, 1]\nwalls: []\n", InSpace());
    const BlockStatistics steady = MapBlockStatistics(*empty, from, {to})[0];
    law.ExpectNear(ToDb(steady.meanGain), FriisDb(from, to, METRE_WAVES), 0.5, "in free space");
    law.ExpectAtLeast(steady.riceK, 100, "K in free space");
    law.Expect(steady.area.Contains(to.InPlan()), "the area");
    law.ExpectNear(std::accumulate(steady.modePowers.begin(), steady.modePowers.end(), 0.0),
                   1,
                   1e-6,
                   "modes");

    // Before a mirror, the straight wave and its image make a standing wave.
    const auto mirror =
        OpenScene(law, "bounds: [0, 0, 8, 1, 0, 1]\nwalls: []\nboundary: {x1: -1}\n", InSpace());
    const BlockStatistics block = MapBlockStatistics(*mirror, from, {to, from})[0];
    Eigen::VectorXcd waves(300);
    for (Eigen::Index i = 0; i < waves.size(); ++i)
    {
        const double along = to.x - from.x + 0.01 * static_cast<double>(i - 150);
        const double echo = 2 * (8 - from.x) - along;
        waves[i] = 1.0 - std::polar(along / echo, 2 * PI * (along - echo));
    }
    law.ExpectNear(ToDb(block.meanGain),
                   FriisDb(from, to, METRE_WAVES) + ToDb(waves.cwiseAbs2().mean()),
                   0.7,
                   "before a mirror");
    law.ExpectNear(ToDb(block.riceK), ToDb(EstimateRiceK(waves)), 2, "its K");
    law.ExpectRefusal(
        [&] {
            MapBlockStatistics(*empty, from, {{9, 0.5, 0.5}});
        },
        {"inside the solved region"});
}

/// Between two mirrors a field stands, however narrow the gap is.
void
NarrowGapHasTheMomentsOfItsOwnPoints(Law& law)
{
    // Under the lowest of the places that blocks share, with a mirror at the far end.
    constexpr double HEIGHT = 0.16;
    const auto gap = OpenScene(law,
                               Concat("bounds: [0, 0, 9, 2, 0, ",
                                      HEIGHT,
                                      "]\nwalls: []\nboundary: {z0: -1, z1: -1, x1: -1}\n"),
                               InSpace());
    const Position from{0.3, 1, HEIGHT / 2};
    const Position to{7, 1, HEIGHT / 2};
    // The gap guides a cylindrical wave, whose amplitude falls as the root of the way.
    Eigen::VectorXcd waves(300);
    for (Eigen::Index i = 0; i < waves.size(); ++i)
    {
        const double along = to.x - from.x + 0.01 * static_cast<double>(i - 150);
        const double echo = 2 * (9 - from.x) - along;
        waves[i] = 1.0 - std::polar(std::sqrt(along / echo), 2 * PI * (along - echo));
    }
    const BlockStatistics block = MapBlockStatistics(*gap, from, {to, from})[0];
    law.ExpectNear(ToDb(block.riceK), ToDb(EstimateRiceK(waves)), 2, "K");
}

const LawSuite SUITE("volume-modes",
                     {LONG_LAW(FewModesGiveTheLinksOfAllPorts),
                      LAW(NoModeCarriesAFieldThroughMetal),
                      LAW(SpreadSourceHasTheSourcesField),
                      LAW(FixedNodesKeepATableInPlaceOfTrees),
                      LAW(ScaleIsChosenAndAnnounced),
                      LAW(BlocksHaveTheMomentsOfTheirPoints),
                      LAW(NarrowGapHasTheMomentsOfItsOwnPoints)});

} // namespace
} // namespace mrfdpf::volume_mode_test
