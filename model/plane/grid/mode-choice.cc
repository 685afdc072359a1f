#include "plane/grid/mode-choice.h"

#include "base/parallel.h"
#include "plane/grid/panel-modes.h"

namespace mrfdpf
{

ModeChoice::ModeChoice(const Scene& scene, double frequency, const Settings& settings)
    : ModeAccuracy(
          frequency,
          GridLayout(scene, frequency, settings.frequencyScale, settings.pointsPerWavelength).scale,
          settings)
{
}

PanelRule
ModeChoice::FindModes(const PlanGrid& grid, int threads) const
{
    PanelRule rule;
    if (threshold > 0)
    {
        const GridLayout& layout = grid.GetLayout();
        RunNumerics(threads, [&] {
            rule = FindPanelModes(grid, headroom * layout.frequency / layout.scale, threshold);
        });
    }
    return rule;
}

std::shared_ptr<const TreeShape>
ModeChoice::MakeShape(const PlanGrid& grid, int threads) const
{
    return std::make_shared<TreeShape>(grid.GetLattice(), FindModes(grid, threads));
}

} // namespace mrfdpf
