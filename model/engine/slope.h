#ifndef MR_FDPF_ENGINE_SLOPE_H
#define MR_FDPF_ENGINE_SLOPE_H

#include <algorithm>
#include <cmath>

namespace mrfdpf
{

/// A wall's direction on the lattice: `rise` cells in `run`, with rise <= run and no common factor.
struct Slope
{
    int rise{0};
    int run{1};

    double GetRatio() const
    {
        return 1.0 * rise / run;
    }

    /// @return the thickness, in cells, of a wall with one cell in each column
    double GetCosine() const
    {
        return run / std::hypot(rise, run);
    }
};

/// A long staircase keeps some steps in its stand-in, since steps are what scatters.
inline Slope
FindNearestSlope(double slope, int longestRun)
{
    Slope best{slope < 0.5 ? 0 : 1, 1};
    const auto miss = [slope](const Slope& s) { return std::abs(s.GetRatio() - slope); };
    for (int run = 2; run <= longestRun && miss(best) > 1e-9; ++run)
    {
        const Slope candidate{std::clamp(static_cast<int>(std::lround(slope * run)), 1, run - 1),
                              run};
        best = run == 2 || miss(candidate) < miss(best) - 1e-9 ? candidate : best;
    }
    return best;
}

} // namespace mrfdpf

#endif
