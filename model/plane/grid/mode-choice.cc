#include "plane/grid/mode-choice.h"

#include "base/parallel.h"
#include "plane/grid/panel-modes.h"

namespace mrfdpf
{

bool
ModeChoice::KeepsAllPorts(const Settings& settings)
{
    constexpr double TIGHT_DB = -50;
    return settings.IsInSpace() || settings.doublePrecision || settings.toleranceDb < TIGHT_DB ||
           (settings.method != BandMethod::AUTO && settings.method != BandMethod::INTERPOLATE);
}

ModeChoice::ModeChoice(const Scene& scene, double frequency, const Settings& settings)
{
    constexpr double LOOSE_DB = -35;
    if (KeepsAllPorts(settings))
    {
        return;
    }
    threshold = settings.toleranceDb >= LOOSE_DB ? 0.01 : 0.001;
    // One grid serves 4 % of the set frequency in any case, so most bands share their trees.
    constexpr double SERVED = 0.04;
    constexpr double MOST_PERCENT = 30;
    const double scale =
        GridLayout(scene, frequency, settings.frequencyScale, settings.pointsPerWavelength).scale;
    const double reach = std::max(SERVED * settings.frequency, settings.bandwidth / 2 * scale);
    headroom = std::min(std::ceil(100 * reach / frequency - 1e-9), MOST_PERCENT) / 100;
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

std::string
ModeChoice::Describe() const
{
    return Concat(threshold, ' ', headroom);
}

} // namespace mrfdpf
