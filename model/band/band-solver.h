#ifndef MR_FDPF_BAND_BAND_SOLVER_H
#define MR_FDPF_BAND_BAND_SOLVER_H

#include "band/band-function.h"
#include "base/diagnostics.h"

namespace mrfdpf
{

/// A function that has been solved across a band.
class BandResponse
{
  public:
    virtual ~BandResponse() = default;

    /// @return a row for each offset
    virtual Eigen::MatrixXcd Evaluate(const std::vector<double>& offsets) = 0;

    virtual size_t CountBytes() const = 0;

    /// @return how many samples it is interpolated from; 0 if from none
    virtual size_t CountSamples() const
    {
        return 0;
    }
};

/// A band that could not be solved to the tolerance.
class ToleranceError : public InputError
{
  public:
    using InputError::InputError;
};

/// One way of solving functions across a band. What it returns depends on that function alone.
class BandSolver
{
  public:
    virtual ~BandSolver() = default;

    /// Throws ToleranceError, here or when evaluated, rather than answer wrongly.
    virtual std::shared_ptr<BandResponse> Solve(const std::shared_ptr<BandFunction>& function) = 0;

    /// @param count where it can choose; 0 is what most functions need
    /// @return the offsets that it samples or expands at
    virtual std::vector<double> ListOffsets(size_t count) = 0;

    /// @return how many offsets so many functions are likely to need
    virtual size_t ForecastOffsets(double /* functions */)
    {
        return ListOffsets(0).size();
    }
};

/// Functions with less power than this are near rounding, and their error is judged against it.
constexpr double FAINTEST_POWER = 1e-9;

} // namespace mrfdpf

#endif
