#include "base/parallel.h"
#include "base/units.h"
#include "bench/bench.h"
#include "bench/meep-peer.h"
#include "formats/scene-reader.h"
#include "plane/fields/plan-solver.h"
#include "statistics/delay-statistics.h"

#include <iostream>

namespace mrfdpf
{
namespace
{

std::vector<End>
SpreadNodes()
{
    constexpr int NODES = 15;
    std::vector<End> nodes;
    nodes.reserve(NODES);
    for (int i = 1; i <= NODES; ++i)
    {
        nodes.emplace_back(
            Position{1 + 38 * std::fmod(0.618 * i, 1), 1 + 18 * std::fmod(0.755 * i, 1), 1});
    }
    return nodes;
}

/// @return a column for each link
Eigen::MatrixXcd
SolveLinks(const Settings& settings, size_t points)
{
    const std::vector<End> nodes = SpreadNodes();
    const std::shared_ptr<Channel> channel = Channel::Open(settings);
    channel->Expect(nodes);
    Eigen::MatrixXcd links(points, nodes.size() * (nodes.size() - 1) / 2);
    Eigen::Index column = 0;
    for (size_t i = 0; i < nodes.size(); ++i)
    {
        for (size_t j = 0; j < i; ++j)
        {
            links.col(column++) =
                channel->GetExcess(nodes[i], nodes[j], {0, 0, SpreadOverBand(settings, points)});
        }
    }
    return links;
}

/// @return each column's error in dB, in rising order
std::vector<double>
ListErrorsDb(const Eigen::MatrixXcd& values, const Eigen::MatrixXcd& reference)
{
    std::vector<double> errors(values.cols());
    for (Eigen::Index i = 0; i < values.cols(); ++i)
    {
        errors[i] =
            ToDb((values.col(i) - reference.col(i)).squaredNorm() / reference.col(i).squaredNorm());
    }
    std::sort(errors.begin(), errors.end());
    return errors;
}

Settings
MakeBandSettings()
{
    Settings settings = MakeReferenceSettings();
    settings.bandwidth = 80e6;
    return settings;
}

} // namespace

void
BenchBand()
{
    constexpr size_t POINTS = 30;
    std::cout << "Reference office, all links among 15 nodes over 80 MHz, against " << POINTS
              << " full trees" << std::endl;
    Settings settings = MakeBandSettings();
    Eigen::MatrixXcd ours;
    Eigen::MatrixXcd exact;
    const double seconds = MeasureSeconds([&] { ours = SolveLinks(settings, POINTS); });
    ReportValue("Trees built", static_cast<double>(TreeSeries::CountBuilt()), "");
    settings.method = BandMethod::EXACT;
    settings.memoryLimit = 3e9;
    ReportRatio("Time",
                seconds,
                MeasureSeconds([&] { exact = SolveLinks(settings, POINTS); }),
                "s");
    const std::vector<double> errors = ListErrorsDb(ours, exact);
    ReportValue("Error of the median link", errors[errors.size() / 2], "dB");
    ReportValue("Error of the worst link", errors.back(), "dB");
    const Eigen::ArrayXXd shares =
        (ours - exact).cwiseAbs2().array().rowwise() / exact.cwiseAbs2().colwise().mean().array();
    ReportValue("Worst error at an edge, over the link's mean power",
                ToDb(std::max(shares.topRows(1).maxCoeff(), shares.bottomRows(1).maxCoeff())),
                "dB");
    ReportValue("The same at any of the frequencies", ToDb(shares.maxCoeff()), "dB");
}

void
BenchMeep()
{
    std::cout << "Reference office, all links among 15 nodes over 80 MHz, against Meep"
              << std::endl;
    const Settings settings = MakeBandSettings();
    const double seconds = MeasureSeconds([&] { SolveLinks(settings, 2); });
    PlanSolver solver(ReadScene(settings.scene), settings.frequency, settings);
    std::vector<Index3> cells;
    std::vector<Source> sources;
    for (const End& node : SpreadNodes())
    {
        cells.push_back(
            solver.GetStencils()
                .FindAirNear(solver.GetGrid().GetWalls().FindNearestAir(node.position.InPlan()))[0]
                .cell);
        sources.push_back({{cells.back()}});
    }
    const Index3 source = cells.back();
    cells.pop_back();
    sources.pop_back();
    std::vector<double> offsets = SpreadOverBand(settings, 16);
    Eigen::MatrixXcd reference(offsets.size(), cells.size());
    for (Eigen::Index i = 0; i < reference.rows(); ++i)
    {
        const auto tree =
            solver.GetTrees().Get(offsets[i] -= settings.frequency, TreeSeries::Use::ONCE);
        reference.row(i) = tree->Emit({{{source}}})->Couple(*tree->Emit(sources));
    }
    double medianDb = 0;
    double simulated = 0;
    const double oneRun = MeasureSeconds([&] {
        simulated =
            StepWithMeep(solver.GetGrid(), source, cells, offsets, [&](Eigen::MatrixXcd fields) {
                for (Eigen::Index i = 0; i < fields.rows(); ++i)
                {
                    fields.row(i) *= fields.row(i).dot(reference.row(i)) /
                                     std::max(fields.row(i).squaredNorm(), 1e-200);
                }
                medianDb = ListErrorsDb(fields, reference)[cells.size() / 2];
                return medianDb <= settings.toleranceDb;
            });
    });
    ReportValue("Meep, one source on one core", oneRun, "s");
    ReportValue("  simulated", simulated * 1e9, "ns");
    ReportValue("  error of its median link", medianDb, "dB");
    ReportRatio("All links, with one run of Meep on each core",
                seconds,
                oneRun * std::ceil(static_cast<double>(cells.size()) / ResolveThreads(0)),
                "s");
}

} // namespace mrfdpf
