#ifndef MR_FDPF_CHANNEL_FORECAST_H
#define MR_FDPF_CHANNEL_FORECAST_H

#include "channel/cost-estimate.h"

namespace mrfdpf
{

/// Where the engine of some settings will put its cells. Finding it allocates none.
struct GridSummary
{
    GridSummary(const Scene& scene, const Settings& settings);

    double scale{1};
    double cellSize{0};
    Cuboid region;             ///< Endless in z for the 2D engine
    std::vector<double> cells; ///< Along each axis of the engine
};

/// What solving a scene at one frequency will take.
struct Forecast
{
    Forecast(const Scene& scene, const Settings& settings);

    CostEstimate cost;   ///< Of all its trees; the peak is that of the largest
    size_t trees{0};     ///< One for each distinct storey
    std::string refusal; ///< Why it does not fit the memory limit, or nothing
};

} // namespace mrfdpf

#endif
