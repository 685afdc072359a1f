#include "plane/mode-choice.h"

#include "plane/panel-modes.h"
#include "tree/parallel.h"

namespace mrfdpf
{

bool
ModeChoice::KeepsAllPorts(const Settings& settings)
{
    constexpr double TIGHT_DB = -50;
    return settings.IsInSpace() || settings.doublePrecision || settings.toleranceDb < TIGHT_DB ||
           (settings.method != BandMethod::AUTO && settings.method != BandMethod::INTERPOLATE);
}

ModeChoice::ModeChoice(const Scene& scene, const Settings& settings)
{
    constexpr double LOOSE_DB = -35;
    if (KeepsAllPorts(settings))
    {
        return;
    }
    threshold = settings.toleranceDb >= LOOSE_DB ? 0.01 : 0.001;
    // One grid serves 4 % in any case, so most bands around one frequency share their trees.
    constexpr double LEAST_PERCENT = 4;
    constexpr double MOST_PERCENT = 20;
    const GridLayout layout(scene,
                            settings.frequency,
                            settings.frequencyScale,
                            settings.pointsPerWavelength);
    const double percent = 100 * settings.bandwidth / 2 * layout.scale / settings.frequency;
    headroom = std::clamp(std::ceil(percent), LEAST_PERCENT, MOST_PERCENT) / 100;
}

std::shared_ptr<const TreePlan>
ModeChoice::MakePlan(const PlanGrid& grid, int threads) const
{
    PanelRule rule;
    if (threshold > 0)
    {
        const GridLayout& layout = grid.GetLayout();
        RunNumerics(threads, [&] {
            rule = FindPanelModes(grid, headroom * layout.frequency / layout.scale, threshold);
        });
    }
    return std::make_shared<TreePlan>(grid.GetLattice(), rule);
}

std::string
ModeChoice::Describe() const
{
    return Concat(threshold, ' ', headroom);
}

} // namespace mrfdpf
