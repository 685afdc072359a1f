#include "store/cost-estimate.h"

#include "base/diagnostics.h"
#include "base/memory-budget.h"
#include "base/parallel.h"
#include "base/units.h"
#include "tree/algebra/dense.h"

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
    return peakBytes / (isAlone ? MemoryBudget{1}.ForLoneTree() : MemoryBudget{1}.ForOneTree());
}

std::string
CostEstimate::DescribeNeed(const Settings& settings) const
{
    return Concat("needs an estimated ",
                  FormatQuantity(peakBytes + MemoryBudget::PROGRAM_BYTES, "B"),
                  " of memory, where one tree may take ",
                  std::lround(100 * peakBytes / GetNeededLimit()),
                  " % of the limit of ",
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
            cost.peakNumbers * bytes + cells * sizeof(uint32_t) + cost.modeNumbers * sizeof(double),
            cost.flops,
            shape.HasFunnels() && shape.GetRoot().box.size[2] > 1};
}

} // namespace mrfdpf
