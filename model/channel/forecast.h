#ifndef MR_FDPF_CHANNEL_FORECAST_H
#define MR_FDPF_CHANNEL_FORECAST_H

#include "scene/scene.h"
#include "store/cost-estimate.h"

namespace mrfdpf
{

/// @return how many different links nodes will meet with, if some of them walk
double CountDistinctLinks(size_t nodes, size_t walkers);

/// What solving a scene at one frequency will take.
struct Forecast
{
    Forecast(const Scene& scene, const Settings& settings);

    CostEstimate cost;     ///< Of all its trees; the peak is that of the largest
    size_t trees{0};       ///< One for each distinct storey
    std::string refusal;   ///< Why it does not fit the memory limit, or nothing
    double sourceBytes{0}; ///< Of one source's upward pass
    bool keepsAllPorts{false};
};

/// What the set-up of a faded simulation will take, and its run in memory and on disk.
struct BandForecast
{
    struct Study
    {
        size_t nodes{2};
        size_t walkers{0}; ///< Of those nodes
        size_t antennas{1};
    };

    BandForecast(const Scene& scene,
                 const Settings& settings,
                 const Forecast& one,
                 const Study& study);

    size_t frequencies{0};
    double seconds{0};
    double memoryBytes{0};
    double diskBytes{0};
};

} // namespace mrfdpf

#endif
