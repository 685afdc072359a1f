#include "channel/forecast.h"

#include "band/subbands.h"
#include "plane/grid/mode-choice.h"
#include "plane/grid/plan-grid.h"
#include "store/disk-cache.h"
#include "store/tree-series.h"
#include "volume/grid/volume-grid.h"
#include "volume/volume-sizing.h"

#include <set>

namespace mrfdpf
{
namespace
{

template <typename Layout>
Layout
LayOut(const Scene& scene, const Settings& settings)
{
    return {scene, settings.frequency, settings.frequencyScale, settings.pointsPerWavelength};
}

/// @return the numbers that an upward pass keeps of a source in the middle
double
CountSourceNumbers(const TreeShape& plan)
{
    const Index3 size = plan.GetRoot().box.size;
    const Index3 middle{size[0] / 2, size[1] / 2, size[2] / 2};
    double numbers = 0;
    Placement placement = plan.GetRoot();
    while (!plan.GetBlock(placement).isLeaf)
    {
        numbers += 3 * static_cast<double>(plan.GetBlock(placement).joined[0].size());
        const Placement low = plan.GetChild(placement, 0);
        placement = low.box.Contains(middle) ? low : plan.GetChild(placement, 1);
    }
    return numbers;
}

} // namespace

GridSummary::GridSummary(const Scene& scene, const Settings& settings)
{
    if (settings.IsInSpace())
    {
        const auto layout = LayOut<VolumeLayout>(scene, settings);
        const std::array<double, MAX_AXES> counts = layout.CountCells();
        scale = layout.scale;
        cellSize = layout.cellSize;
        region = layout.region;
        cells.assign(counts.begin(), counts.end());
        return;
    }
    const auto layout = LayOut<GridLayout>(scene, settings);
    scale = layout.scale;
    cellSize = layout.cellSize;
    region = Cuboid::Extrude(layout.region, {});
    cells = {layout.columns, layout.rows};
}

Forecast::Forecast(const Scene& scene, const Settings& settings)
{
    const auto add = [&](const auto& layout, const auto& makePlan, const auto& describeRefusal) {
        const bool isHopeless = IsHopeless(layout, settings);
        const std::shared_ptr<const TreeShape> plan = isHopeless ? nullptr : makePlan();
        const CostEstimate one =
            plan ? EstimateCost(*plan, settings) : EstimateCostRoughly(layout, settings);
        sourceBytes = std::max(sourceBytes,
                               plan ? CountSourceNumbers(*plan) * GetBytesPerNumber(settings) : 0);
        if (isHopeless || one.GetNeededLimit() > settings.memoryLimit)
        {
            refusal = describeRefusal(one);
        }
        cost = {cost.treeBytes + one.treeBytes,
                std::max(cost.peakBytes, one.peakBytes),
                cost.flops + one.flops};
        ++trees;
    };
    if (settings.IsInSpace())
    {
        const auto layout = LayOut<VolumeLayout>(scene, settings);
        add(
            layout,
            [&] {
                return std::make_shared<TreeShape>(
                    VolumeGrid(layout, scene.surroundings.airLoss).GetLattice());
            },
            [&](const CostEstimate& one) { return DescribeRefusal(scene, layout, one, settings); });
        return;
    }
    std::set<std::string> known;
    for (size_t storey = 0; storey < std::max<size_t>(scene.GetStoreys().size(), 1); ++storey)
    {
        const Scene plan = scene.ExtractStorey(storey);
        if (known.insert(plan.GetFingerprint()).second)
        {
            const auto layout = LayOut<GridLayout>(plan, settings);
            add(
                layout,
                [&] {
                    return ModeChoice(plan, settings.frequency, settings)
                        .MakeShape(PlanGrid(plan, layout), settings.threads);
                },
                [&](const CostEstimate& one) { return DescribeRefusal(layout, one, settings); });
        }
    }
}

BandForecast::BandForecast(const Scene& scene,
                           const Settings& settings,
                           const Forecast& one,
                           const Study& study)
{
    // Counted in simulations: the sources that a node's local mean keeps, and at each frequency
    // those of a walker, and what it holds of a fixed node's field.
    constexpr double MEAN_SOURCES = 60;
    constexpr double WALKING_MEAN_SOURCES = 320;
    constexpr double TRACK_SOURCES = 85;
    constexpr double MAP_BYTES = 1.4e5;

    const GridSummary grid(scene, settings);
    const Rectangle area = grid.region.InPlan();
    const double span = settings.IsInSpace() ? grid.region.low.GetDistance(grid.region.high)
                                             : area.GetSize().GetLength();
    frequencies = ForecastFrequencies(Subbands(settings, grid.scale).GetBand(0),
                                      span,
                                      CountDistinctLinks(study.nodes, study.walkers),
                                      settings);
    const auto count = static_cast<double>(frequencies);
    const auto nodes = static_cast<double>(study.nodes);
    const auto walkers = static_cast<double>(study.walkers);
    const auto antennas = static_cast<double>(study.antennas);
    const MemoryBudget budget{settings.memoryLimit};
    const CostEstimate& cost = one.cost;
    const bool hasCache = CacheEntry::FindFolder(settings).has_value();
    const bool keepsAll = ModeChoice::KeepsAllPorts(settings);
    const double allTrees = count * cost.treeBytes;
    const auto wholeTrees = [&](double bytes) {
        return std::min(allTrees, std::floor(bytes / cost.treeBytes) * cost.treeBytes);
    };

    double held = wholeTrees(walkers > 0 ? budget.ForMappableTrees(true) : budget.ForIdleTrees());
    held = keepsAll || (walkers > 0 && !hasCache) ? allTrees : std::max(held, cost.treeBytes);
    const double tables = count * std::pow(nodes * antennas, 2) * sizeof(Complex);
    const double means =
        one.sourceBytes * nodes * (walkers > 0 ? WALKING_MEAN_SOURCES : MEAN_SOURCES);
    const double walks =
        count * walkers *
        (TRACK_SOURCES * one.sourceBytes + (nodes - walkers) * antennas * MAP_BYTES);
    const double passing = held < allTrees
                               ? cost.peakBytes * (walkers > 0 ? 3 : 1)
                               : cost.peakBytes - cost.treeBytes / static_cast<double>(one.trees);
    memoryBytes = std::min(2 * MemoryBudget::PROGRAM_BYTES + held + passing + tables +
                               std::min(means, budget.ForEmissions()) + walks,
                           settings.memoryLimit);

    const double stored = keepsAll ? allTrees
                                   : std::max(wholeTrees(TreeSeries::ALWAYS_STORED_BYTES),
                                              walkers > 0 ? allTrees - held : 0);
    diskBytes = hasCache ? std::min(stored + tables, settings.cacheLimit) : 0;

    // A source's pass takes about as many operations as the square of what it keeps.
    const double sourceFlops = std::pow(one.sourceBytes / GetBytesPerNumber(settings), 2) / 1.5;
    constexpr double PAIR_FLOPS = 4e7;
    seconds = CostEstimate{0,
                           0,
                           count * (cost.flops + nodes * antennas * sourceFlops) +
                               nodes * (MEAN_SOURCES * sourceFlops + nodes * PAIR_FLOPS)}
                  .EstimateSeconds(settings.threads);
}

} // namespace mrfdpf
