#ifndef MR_FDPF_CHANNEL_MEMORY_BUDGET_H
#define MR_FDPF_CHANNEL_MEMORY_BUDGET_H

#include <algorithm>

namespace mrfdpf
{

/// How the memory limit is shared out, in bytes.
struct MemoryBudget
{
    double limit;

    /// All trees together, with the one that is being built.
    double ForTrees() const
    {
        return 0.7 * limit;
    }

    /// The basis of a Krylov projection, which runs in place of the many trees of a band.
    double ForKrylov() const
    {
        return 0.4 * limit;
    }

    /// Each cache of upward passes.
    double ForEmissions() const
    {
        return 0.1 * limit;
    }

    /// Each cache of finished results. More would not make a simulation faster.
    double ForResults() const
    {
        return std::min(0.004 * limit, 16e6);
    }
};

} // namespace mrfdpf

#endif
