#include "store/cost-estimate.h"

#include "base/memory-budget.h"
#include "base/parallel.h"
#include "base/units.h"
#include "plane/grid/mode-choice.h"
#include "tree/dense.h"

#include <chrono>

namespace mrfdpf
{

double
GetBytesPerNumber(const Settings& settings)
{
    return settings.doublePrecision ? sizeof(std::complex<double>) : sizeof(std::complex<float>);
}

double
CostEstimate::GetNeededLimit() const
{
    return peakBytes / MemoryBudget{1}.ForOneTree();
}

std::string
CostEstimate::DescribeNeed(const Settings& settings) const
{
    return Concat("needs an estimated ",
                  FormatQuantity(GetNeededLimit(), "B"),
                  " of memory, over the limit of ",
                  FormatQuantity(settings.memoryLimit, "B"));
}

double
CostEstimate::EstimateSeconds(int threads) const
{
    constexpr int SIZE = 300;
    constexpr double EFFICIENCY = 0.5;
    using Clock = std::chrono::steady_clock;
    const PlainMatrix<float> factor = PlainMatrix<float>::Ones(SIZE, SIZE);
    double fastest = INFINITY;
    RunNumerics(1, [&] {
        for (int attempt = 0; attempt < 3; ++attempt)
        {
            const Clock::time_point start = Clock::now();
            Dense<float>::Product(factor, factor);
            fastest =
                std::min(fastest, std::chrono::duration<double>(Clock::now() - start).count());
        }
    });
    return flops * fastest / (8 * std::pow(SIZE, 3) * EFFICIENCY * ResolveThreads(threads));
}

CostEstimate
EstimateCost(const TreeShape& shape, const Settings& settings)
{
    const TreeCost cost = shape.GetCost();
    const double bytes = GetBytesPerNumber(settings);
    const auto cells = static_cast<double>(shape.GetRoot().box.CountCells());
    return {cost.storedNumbers * bytes,
            cost.peakNumbers * bytes + cells * sizeof(uint32_t),
            cost.flops};
}

CostEstimate
EstimateCostRoughly(const GridLayout& layout, const Settings& settings)
{
    // Fitted to offices, where equal blocks save about half.
    const double cells = layout.CountCells();
    const double kept = ModeChoice::KeepsAllPorts(settings) ? 1 : 0.52; // Of the ports
    const double bytes = 1.8 * kept * kept * cells * std::log2(cells) * GetBytesPerNumber(settings);
    return {bytes,
            1.1 * bytes,
            180 * std::pow(kept, 3) * cells * std::min(layout.columns, layout.rows)};
}

bool
IsHopeless(const GridLayout& layout, const Settings& settings)
{
    constexpr double FEWEST_BYTES_PER_CELL = 80;
    constexpr double MOST_CELLS = 2e9;
    return layout.CountCells() > std::min(settings.memoryLimit / FEWEST_BYTES_PER_CELL, MOST_CELLS);
}

std::string
DescribeRefusal(const GridLayout& layout, const CostEstimate& cost, const Settings& settings)
{
    return Concat(settings.scene,
                  ": the scene spans ",
                  layout.region.GetSize().x,
                  " x ",
                  layout.region.GetSize().y,
                  " m, which is ",
                  layout.columns,
                  " x ",
                  layout.rows,
                  " cells at frequency scale ",
                  layout.scale,
                  ", and ",
                  cost.DescribeNeed(settings),
                  "; raise ",
                  DescribeOption("FrequencyScale"),
                  " or ",
                  DescribeOption("MemoryLimit"),
                  ", and check that lengths are in metres");
}

} // namespace mrfdpf
