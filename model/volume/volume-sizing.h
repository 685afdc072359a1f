#ifndef MR_FDPF_VOLUME_VOLUME_SIZING_H
#define MR_FDPF_VOLUME_VOLUME_SIZING_H

#include "store/cost-estimate.h"
#include "volume/grid/volume-layout.h"

namespace mrfdpf
{

/// From the numbers of cells alone, for volumes too large even to draw.
CostEstimate EstimateCostRoughly(const VolumeLayout& layout, const Settings& settings);

/// @return whether the cells alone show that no tree can fit
bool IsHopeless(const VolumeLayout& layout, const Settings& settings);

/// @return a whole frequency scale, about the smallest, at which a tree fits the memory limit
std::optional<double> FindScaleThatFits(const Scene& scene,
                                        double frequency,
                                        const Settings& settings);

/// @return why a volume is refused, with the estimate and what would fit
std::string DescribeRefusal(const Scene& scene,
                            const VolumeLayout& layout,
                            const CostEstimate& cost,
                            const Settings& settings);

} // namespace mrfdpf

#endif
