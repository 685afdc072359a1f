#ifndef MR_FDPF_STORE_COST_ESTIMATE_H
#define MR_FDPF_STORE_COST_ESTIMATE_H

#include "base/mr-fdpf-settings.h"
#include "plane/grid/grid-layout.h"
#include "tree/tree-shape.h"

namespace mrfdpf
{

/// What one tree will take.
struct CostEstimate
{
    double treeBytes{0};
    double peakBytes{0}; ///< While it is built
    double flops{0};

    /// @return the smallest memory limit that admits the tree
    double GetNeededLimit() const;

    /// @return that limit beside the one that is set, for a refusal
    std::string DescribeNeed(const Settings& settings) const;

    /// Times a small matrix product, to turn the operations into seconds on this machine.
    double EstimateSeconds(int threads) const;
};

double GetBytesPerNumber(const Settings& settings);

CostEstimate EstimateCost(const TreeShape& shape, const Settings& settings);

/// A rule of thumb from the number of cells, for plans too large even to draw.
CostEstimate EstimateCostRoughly(const GridLayout& layout, const Settings& settings);

/// @return whether the cells alone show that no tree can fit
bool IsHopeless(const GridLayout& layout, const Settings& settings);

/// @return why a scene is refused, with the estimate and the settings to change
std::string DescribeRefusal(const GridLayout& layout,
                            const CostEstimate& cost,
                            const Settings& settings);

} // namespace mrfdpf

#endif
