#ifndef MR_FDPF_BAND_BAND_INTERPOLATION_H
#define MR_FDPF_BAND_BAND_INTERPOLATION_H

#include "band/band-solver.h"
#include "base/mr-fdpf-settings.h"

namespace mrfdpf
{

/// @param transit see FunctionTraits
/// @return how many frequencies the hardest of so many links is likely to be interpolated from
size_t ForecastFrequencies(const Band& band,
                           double transit,
                           double links,
                           const Settings& settings);

/**
 * Interpolates between samples, knowing that echoes come after the direct path and die away.
 * All functions take their samples from one nested sequence of frequencies, and each goes along it
 * until two estimates of the error meet the tolerance: how well each sample is predicted by the
 * others, and how well the newest ones were by those before.
 */
std::unique_ptr<BandSolver> MakeInterpolationSolver(const Band& band,
                                                    const FunctionTraits& traits,
                                                    const Settings& settings);

/// The same interpolation from as many samples as the caller takes, with no estimate of the error.
class Interpolator
{
  public:
    virtual ~Interpolator() = default;

    /// @return the first offsets of the sequence
    virtual std::vector<double> ListFirst(size_t count) = 0;

    /// @param samples a row for each of those
    virtual Eigen::MatrixXcd Interpolate(const Eigen::MatrixXcd& samples,
                                         const std::vector<double>& offsets) = 0;
};

std::unique_ptr<Interpolator> MakeInterpolator(const Band& band,
                                               double transit,
                                               const Settings& settings);

} // namespace mrfdpf

#endif
