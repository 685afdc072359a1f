#include "engine/mode-accuracy.h"

#include "base/diagnostics.h"

#include <algorithm>
#include <cmath>

namespace mrfdpf
{

bool
ModeAccuracy::KeepsAllPorts(const Settings& settings)
{
    constexpr double TIGHT_DB = -50;
    return settings.doublePrecision || settings.toleranceDb < TIGHT_DB ||
           (settings.method != BandMethod::AUTO && settings.method != BandMethod::INTERPOLATE);
}

ModeAccuracy::ModeAccuracy(double frequency, double scale, const Settings& settings)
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
    const double reach = std::max(SERVED * settings.frequency, settings.bandwidth / 2 * scale);
    headroom = std::min(std::ceil(100 * reach / frequency - 1e-9), MOST_PERCENT) / 100;
}

std::string
ModeAccuracy::Describe() const
{
    return Concat(threshold, ' ', headroom);
}

} // namespace mrfdpf
