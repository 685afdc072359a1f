#ifndef MR_FDPF_BASE_MEMORY_BUDGET_H
#define MR_FDPF_BASE_MEMORY_BUDGET_H

#include <algorithm>

namespace mrfdpf
{

/// How the memory limit is shared out, in bytes. Trees get all that the rest leaves.
struct MemoryBudget
{
    /// What the program and its libraries hold before any solve.
    static constexpr double PROGRAM_BYTES = 25e6;

    double limit;

    /// All that is accounted for. The remainder is for short-lived results.
    double ForAll() const
    {
        return 0.92 * limit - PROGRAM_BYTES;
    }

    /// The tree that is in use or being built.
    double ForOneTree() const
    {
        return 0.55 * limit;
    }

    /// The same for a volume's tree of few modes, beside which little is kept.
    double ForLoneTree() const
    {
        return 0.75 * limit;
    }

    /// All caches together, or in their place the basis of a Krylov projection.
    double ForCaches() const
    {
        return std::max(ForAll() - ForOneTree(), 0.1 * limit);
    }

    /// The trees of few modes, where the disk cache can take the rest: a pass reads little of one.
    double ForMappableTrees(bool besideWalkers) const
    {
        // Walkers need much of their own, and at the default limit should fit a laptop.
        constexpr double LEFT_TO_WALKERS = 7e9;
        return besideWalkers ? std::clamp(limit - LEFT_TO_WALKERS, 0.125 * limit, 0.6 * limit)
                             : 0.6 * limit;
    }

    /// Trees that are kept although nothing is known to need them again.
    double ForIdleTrees() const
    {
        return 0.06 * limit;
    }

    /// Each cache of upward passes.
    double ForEmissions() const
    {
        return 0.3 * limit;
    }

    /// Each cache of finished results. More would not make a simulation faster.
    double ForResults() const
    {
        return std::min(0.004 * limit, 16e6);
    }
};

/// Bytes that count against the memory limit of the whole process, for as long as this lives.
class MemoryClaim
{
  public:
    explicit MemoryClaim(double bytes = 0)
    {
        Add(bytes);
    }

    ~MemoryClaim()
    {
        Add(-m_bytes);
    }

    MemoryClaim(const MemoryClaim&) = delete;
    MemoryClaim& operator=(const MemoryClaim&) = delete;

    void Add(double bytes)
    {
        m_bytes += bytes;
        s_total += bytes;
    }

    double Get() const
    {
        return m_bytes;
    }

    static double GetTotal()
    {
        return s_total;
    }

  private:
    static inline double s_total{0};
    double m_bytes{0};
};

} // namespace mrfdpf

#endif
