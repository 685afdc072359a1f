#ifndef MR_FDPF_STORE_COST_ESTIMATE_H
#define MR_FDPF_STORE_COST_ESTIMATE_H

#include "base/mr-fdpf-settings.h"
#include "tree/tree-shape.h"

namespace mrfdpf
{

/// What one tree will take.
struct CostEstimate
{
    double treeBytes{0};
    double peakBytes{0}; ///< While it is built
    double flops{0};
    bool isAlone{false}; ///< Whether it is built with no other in memory, and so may take more

    /// @return the smallest memory limit that admits the tree
    double GetNeededLimit() const;

    /// @return the memory that it takes, beside what the limit leaves for it, for a refusal
    std::string DescribeNeed(const Settings& settings) const;

    /// Times a small matrix product, to turn the operations into seconds on this machine.
    double EstimateSeconds(int threads) const;
};

double GetBytesPerNumber(const Settings& settings);

CostEstimate EstimateCost(const TreeShape& shape, const Settings& settings);

} // namespace mrfdpf

#endif
