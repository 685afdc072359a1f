#ifndef MR_FDPF_BAND_BAND_SOLVER_H
#define MR_FDPF_BAND_BAND_SOLVER_H

#include "engine/engine.h"

namespace mrfdpf
{

/// A link's excess across a band.
class BandResponse
{
  public:
    virtual ~BandResponse() = default;

    /// @return one row for each offset, and one column for each of the link's channels
    virtual Eigen::MatrixXcd Evaluate(const std::vector<double>& offsets) = 0;

    virtual size_t CountBytes() const = 0;
};

/// A band that could not be solved to the tolerance.
class ToleranceError : public InputError
{
  public:
    using InputError::InputError;
};

/// One way of solving links across a band. What it returns depends on that link alone.
class BandSolver
{
  public:
    /// @return the solver that the settings ask for
    static std::unique_ptr<BandSolver> Make(const Band& band,
                                            const Engine::Outline& outline,
                                            const Settings& settings);

    /// @return the solver that takes a tree for each frequency
    static std::unique_ptr<BandSolver> MakeExact();

    virtual ~BandSolver() = default;

    /// Throws ToleranceError, here or when evaluated, rather than answer wrongly.
    virtual std::shared_ptr<BandResponse> Solve(const std::shared_ptr<Link>& link) = 0;

    /// @param count where it can choose; 0 is what most links need @return the trees' offsets
    virtual std::vector<double> ListTrees(size_t count) = 0;

    /// @return how many trees so many links are likely to need
    virtual size_t ForecastTrees(double /* links */)
    {
        return ListTrees(0).size();
    }
};

/**
 * @param span the scene's longest straight path, in metres
 * @return how many frequencies the hardest of so many links is likely to be interpolated from
 */
size_t ForecastFrequencies(const Band& band, double span, double links, const Settings& settings);

/// @return how many different links nodes will meet with, if some of them walk
inline double
CountDistinctLinks(size_t nodes, size_t walkers)
{
    constexpr double PLACES_OF_A_WALK = 20;
    return (static_cast<double>(nodes) - 1) *
           (static_cast<double>(nodes) / 2 + PLACES_OF_A_WALK * static_cast<double>(walkers));
}

/// Links this far below free space are near rounding, and their error is judged against this.
constexpr double FAINTEST_EXCESS = 1e-9;

} // namespace mrfdpf

#endif
