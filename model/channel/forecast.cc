#include "channel/forecast.h"

#include "band/band-interpolation.h"
#include "band/subbands.h"
#include "channel/engine-choice.h"
#include "engine/mode-accuracy.h"
#include "store/disk-cache.h"
#include "store/tree-series.h"

namespace mrfdpf
{
namespace
{

/// @return the numbers that an upward pass keeps of a source in the middle
double
CountSourceNumbers(const TreeShape& shape)
{
    const Index3 size = shape.GetRoot().box.size;
    const Index3 middle{size[0] / 2, size[1] / 2, size[2] / 2};
    double numbers = 0;
    Placement placement = shape.GetRoot();
    while (!shape.GetBlock(placement).isLeaf)
    {
        numbers += 3 * static_cast<double>(shape.GetBlock(placement).joined[0].size());
        const Placement low = shape.GetChild(placement, 0);
        placement = low.box.Contains(middle) ? low : shape.GetChild(placement, 1);
    }
    return numbers;
}

} // namespace

double
CountDistinctLinks(size_t nodes, size_t walkers)
{
    constexpr double PLACES_OF_A_WALK = 20;
    return (static_cast<double>(nodes) - 1) *
           (static_cast<double>(nodes) / 2 + PLACES_OF_A_WALK * static_cast<double>(walkers));
}

Forecast::Forecast(const Scene& scene, const Settings& settings)
{
    for (const std::unique_ptr<Sizing>& sizing : ListSizings(scene, settings))
    {
        const std::shared_ptr<const TreeShape> shape =
            sizing->IsHopeless() ? nullptr : sizing->DrawShape();
        const auto [one, ownRefusal] = sizing->Judge(shape.get());
        if (shape)
        {
            sourceBytes =
                std::max(sourceBytes, CountSourceNumbers(*shape) * GetBytesPerNumber(settings));
        }
        keepsAllPorts = shape ? !shape->HasFunnels() : ModeAccuracy::KeepsAllPorts(settings);
        refusal = ownRefusal.empty() ? refusal : ownRefusal;
        cost = {cost.treeBytes + one.treeBytes,
                std::max(cost.peakBytes, one.peakBytes),
                cost.flops + one.flops,
                one.isAlone};
        ++trees;
    }
}

BandForecast::BandForecast(const Scene& scene,
                           const Settings& settings,
                           const Forecast& one,
                           const Study& study)
{
    // Counted in simulations: the sources that a node's local mean keeps, and at each frequency
    // those of a walker, and what it holds of a fixed node's field.
    const double meanSources = settings.IsInSpace() ? 300 : 60;
    constexpr double WALKING_MEAN_SOURCES = 320;
    constexpr double TRACK_SOURCES = 85;
    constexpr double MAP_BYTES = 1.4e5;

    const GridSummary grid = SummarizeGrid(scene, settings);
    frequencies = ForecastFrequencies(Subbands(settings, grid.scale).GetBand(0),
                                      grid.span / SPEED_OF_LIGHT,
                                      CountDistinctLinks(study.nodes, study.walkers),
                                      settings);
    const auto count = static_cast<double>(frequencies);
    const auto nodes = static_cast<double>(study.nodes);
    const auto walkers = static_cast<double>(study.walkers);
    const auto antennas = static_cast<double>(study.antennas);
    const MemoryBudget budget{settings.memoryLimit};
    const CostEstimate& cost = one.cost;
    const bool hasCache = CacheEntry::FindFolder(settings).has_value();
    const bool keepsAll = one.keepsAllPorts;
    const double allTrees = count * cost.treeBytes;
    const auto wholeTrees = [&](double bytes) {
        return std::min(allTrees, std::floor(bytes / cost.treeBytes) * cost.treeBytes);
    };

    const bool keepsTrees = walkers > 0 || (scene.HasNamedDoors() && !settings.IsInSpace());
    double held =
        wholeTrees(keepsTrees ? budget.ForMappableTrees(walkers > 0) : budget.ForIdleTrees());
    held = keepsAll || (keepsTrees && !hasCache) ? allTrees : std::max(held, cost.treeBytes);
    const double tables = count * std::pow(nodes * antennas, 2) * sizeof(Complex);
    const double means =
        one.sourceBytes * nodes * (walkers > 0 ? WALKING_MEAN_SOURCES : meanSources);
    const double walks =
        count * walkers *
        (TRACK_SOURCES * one.sourceBytes + (nodes - walkers) * antennas * MAP_BYTES);
    const double passing = held < allTrees && (keepsTrees || !cost.isAlone)
                               ? cost.peakBytes * (walkers > 0 ? 3 : 1)
                               : cost.peakBytes - cost.treeBytes / static_cast<double>(one.trees);
    memoryBytes = std::min(2 * MemoryBudget::PROGRAM_BYTES + held + passing + tables +
                               std::min(means, budget.ForEmissions()) + walks,
                           settings.memoryLimit);

    const double stored = keepsAll ? allTrees
                                   : std::max(wholeTrees(TreeSeries::ALWAYS_STORED_BYTES),
                                              keepsTrees     ? allTrees - held
                                              : cost.isAlone ? cost.treeBytes
                                                             : 0);
    diskBytes = hasCache ? std::min(stored + tables, settings.cacheLimit) : 0;

    // A source's pass takes about as many operations as the square of what it keeps.
    const double sourceFlops = std::pow(one.sourceBytes / GetBytesPerNumber(settings), 2) / 1.5;
    constexpr double PAIR_FLOPS = 4e7;
    seconds = CostEstimate{0,
                           0,
                           count * (cost.flops + nodes * antennas * sourceFlops) +
                               nodes * (meanSources * sourceFlops + nodes * PAIR_FLOPS)}
                  .EstimateSeconds(settings.threads);
}

} // namespace mrfdpf
