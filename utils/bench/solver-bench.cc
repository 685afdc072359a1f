#include "base/units.h"
#include "bench/bench.h"
#include "bench/mumps-peer.h"
#include "formats/scene-reader.h"
#include "plane/grid/mode-choice.h"

#include <filesystem>
#include <fstream>
#include <iostream>
#include <map>
#include <random>

namespace mrfdpf
{
namespace
{

/// @return cells of air among the walls, in the lattice's order
std::vector<Index3>
DrawCells(const PlanGrid& grid, size_t count)
{
    std::mt19937 random(1);
    const Box& box = grid.GetLattice().box;
    std::map<size_t, Index3> drawn;
    while (drawn.size() < count)
    {
        const Index3 cell{static_cast<int>(random() % box.size[0]),
                          static_cast<int>(random() % box.size[1]),
                          0};
        if (grid.IsAir(cell))
        {
            drawn[box.IndexOf(cell)] = cell;
        }
    }
    std::vector<Index3> cells;
    cells.reserve(count);
    for (const auto& entry : drawn)
    {
        cells.push_back(entry.second);
    }
    return cells;
}

std::vector<Source>
ToUnitSources(const std::vector<Index3>& cells)
{
    std::vector<Source> sources;
    sources.reserve(cells.size());
    for (const Index3& cell : cells)
    {
        sources.push_back({{cell}});
    }
    return sources;
}

void
ReportAgreement(const std::string& what, double difference, double reference)
{
    ReportValue(what, ToDb(difference / reference), "dB");
    if (!(difference < 1e-4 * reference))
    {
        throw std::runtime_error("the solvers disagree");
    }
}

/// @return the seconds from the start of the tool to its exit, with default settings
double
MeasureColdLink()
{
    const ScratchCache cache;
    const std::string links = cache.GetPath() + "/link.csv";
    std::ofstream(links) << "tx_x,tx_y,tx_z,rx_x,rx_y,rx_z\n6,10,2.5,22,4,1\n";
    const std::string command =
        Concat(std::filesystem::read_symlink("/proc/self/exe").replace_filename("mr-fdpf"),
               " links --scene='",
               REFERENCE_OFFICE,
               "' --frequency=2.437GHz --links='",
               links,
               "' --cache='",
               cache.GetPath(),
               "' >/dev/null");
    return MeasureSeconds([&] {
        if (std::system(command.c_str()) != 0)
        {
            throw std::runtime_error(command + " failed");
        }
    });
}

/// @return the lower triangle of all links
Eigen::MatrixXcd
CoupleAll(const Tree& tree, const std::vector<Index3>& cells)
{
    const auto emission = tree.Emit(ToUnitSources(cells));
    return emission->Couple(*emission).triangularView<Eigen::StrictlyLower>();
}

void
CompareWithMumps(const std::string& name, const Scene& scene, bool isReference)
{
    const GridLayout layout(scene, BENCH_FREQUENCY, 1, 6);
    std::cout << name << ", " << layout.columns << " x " << layout.rows
              << " cells, against MUMPS\n";
    const PlanGrid grid(scene, layout);
    std::shared_ptr<const Tree> tree;
    const double preprocessing = MeasureBestSeconds(2, [&] {
        tree.reset();
        tree = Tree::Build(
            ModeChoice(scene, BENCH_FREQUENCY, MakeReferenceSettings()).MakeShape(grid, 0),
            grid.MakeNodes(0),
            {});
    });
    if (isReference)
    {
        ReportValue("Peak memory of the process, after preprocessing",
                    MeasurePeakBytes() / 1e6,
                    "MB");
    }
    MumpsPeer mumps(grid);
    const double factoring =
        MeasureBestSeconds(isReference ? 2 : 1, [&] { mumps.AnalyseAndFactor(); });
    ReportRatio("Preprocessing, with the panels' modes", preprocessing, factoring, "s");
    if (isReference)
    {
        ReportRatio("A cold link from start to exit, against that",
                    MeasureColdLink(),
                    factoring,
                    "s");
    }
    ReportRatio("Stored tree, against the factors",
                static_cast<double>(tree->CountBytes()) / 1e6,
                mumps.GetFactorBytes() / 1e6,
                "MB");

    constexpr int BATCH = 16;
    const std::vector<Index3> sources = DrawCells(grid, BATCH);
    const auto cells = static_cast<Eigen::Index>(layout.CountCells());
    Eigen::MatrixXcf ours;
    Eigen::MatrixXcf theirs = Eigen::MatrixXcf::Zero(cells, BATCH);
    ReportRatio(
        "Full map, a source, in batches of 16",
        MeasureBestSeconds(3, [&] { tree->Map(*tree->Emit(ToUnitSources(sources)), ours); }) * 1e3 /
            BATCH,
        MeasureBestSeconds(2, [&] { mumps.SolveMaps(sources, theirs); }) * 1e3 / BATCH,
        "ms");
    ReportAgreement("Difference between the maps",
                    (ours.transpose() - theirs).squaredNorm(),
                    ours.squaredNorm());

    const std::vector<Index3> nodes = DrawCells(grid, 100);
    Eigen::MatrixXcd links;
    ReportRatio("All links among 100 nodes",
                MeasureBestSeconds(3, [&] { links = CoupleAll(*tree, nodes); }),
                MeasureBestSeconds(2, [&] { theirs = mumps.SolveLinks(nodes); }),
                "s");
    const double fullSeconds = MeasureSeconds([&] {
        tree = Tree::Build(std::make_shared<TreeShape>(grid.GetLattice()), grid.MakeNodes(0), {});
    });
    const Eigen::MatrixXcd full = CoupleAll(*tree, nodes);
    ReportAgreement("Their error against the tree of all ports",
                    (links - full).squaredNorm(),
                    full.squaredNorm());
    ReportValue("  of the worst link",
                ToDb(((links - full).array().abs2() / full.array().abs2().max(1e-300)).maxCoeff()),
                "dB");
    ReportRatio("Preprocessing with all ports", fullSeconds, factoring, "s");
    theirs.diagonal().setZero();
    ReportAgreement("  its links against MUMPS's",
                    (full - theirs.cast<Complex>()).squaredNorm(),
                    full.squaredNorm());
}

} // namespace

double
MeasureMumpsSeconds()
{
    const Scene scene = ReadScene(REFERENCE_OFFICE);
    MumpsPeer mumps(PlanGrid(scene, GridLayout(scene, BENCH_FREQUENCY, 1, 6)));
    return MeasureSeconds([&] { mumps.AnalyseAndFactor(); });
}

void
BenchSolver(const std::vector<std::string>& scenes)
{
    CompareWithMumps("Reference office", ReadScene(REFERENCE_OFFICE), true);
    Scene turned;
    const Scene office = ReadScene(REFERENCE_OFFICE);
    for (const Wall& wall : office.GetWalls())
    {
        const auto turn = [](const Point& p) {
            return p * std::cos(PI / 6) + p.TurnLeft() * std::sin(PI / 6);
        };
        turned.AddWall({turn(wall.line.from), turn(wall.line.to)},
                       wall.thickness,
                       office.GetMaterials()[wall.material].name,
                       {});
    }
    CompareWithMumps("The same, turned by 30 degrees", turned, false);
    for (const std::string& path : scenes)
    {
        CompareWithMumps(path, ReadScene(path), false);
    }
}

} // namespace mrfdpf
