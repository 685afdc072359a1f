#include "channel/forecast.h"

#include "channel/volume-cost.h"
#include "grid/plan-grid.h"
#include "grid/volume-grid.h"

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
    const auto add = [&](const auto& layout, const auto& draw, const auto& describeRefusal) {
        const bool isHopeless = IsHopeless(layout, settings);
        const CostEstimate one = isHopeless ? EstimateCostRoughly(layout, settings)
                                            : EstimateCost(TreePlan(draw().GetLattice()), settings);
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
            [&] { return VolumeGrid(layout, scene.surroundings.airLoss); },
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
                [&] { return PlanGrid(plan, layout); },
                [&](const CostEstimate& one) { return DescribeRefusal(layout, one, settings); });
        }
    }
}

} // namespace mrfdpf
