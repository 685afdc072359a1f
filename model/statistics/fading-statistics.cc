#include "statistics/fading-statistics.h"

#include "scene/geometry.h"
#include "tree/algebra/hermitian.h"

#include <boost/math/tools/roots.hpp>

namespace mrfdpf
{
namespace
{

/// @return the square of the mean envelope over the mean power
double
GetRiceRatio(double k)
{
    constexpr double ASYMPTOTIC = 200; // The Bessel functions overflow long before K does
    if (k > ASYMPTOTIC)
    {
        return (k + 0.5 + 1 / (8 * k)) / (k + 1);
    }
    const double laguerre = std::exp(-k / 2) * ((1 + k) * std::cyl_bessel_i(0.0, k / 2) +
                                                k * std::cyl_bessel_i(1.0, k / 2));
    return PI / (4 * (k + 1)) * laguerre * laguerre;
}

} // namespace

double
FindRiceEnvelope(double k)
{
    return std::sqrt(GetRiceRatio(k));
}

double
EstimateRiceK(double meanEnvelope, double meanPower)
{
    const double ratio = meanEnvelope * meanEnvelope / meanPower;
    if (!(ratio > GetRiceRatio(0)))
    {
        return 0;
    }
    if (ratio >= GetRiceRatio(HIGHEST_RICE_K))
    {
        return HIGHEST_RICE_K;
    }
    return boost::math::tools::bisect([ratio](double k) { return GetRiceRatio(k) - ratio; },
                                      0.0,
                                      HIGHEST_RICE_K,
                                      [](double low, double high) { return high - low < 1e-6; })
        .first;
}

double
EstimateRiceK(const Eigen::VectorXcd& samples)
{
    return EstimateRiceK(samples.cwiseAbs().mean(), samples.cwiseAbs2().mean());
}

double
FindCapacity(const Eigen::MatrixXcd& channel, double snr)
{
    const double each = snr / static_cast<double>(channel.cols());
    return (each * FindModeGains(channel)).array().log1p().sum() / std::log(2.0);
}

double
FindConditionNumber(const Eigen::MatrixXcd& channel)
{
    constexpr double WORST = 1e8;
    const Eigen::VectorXd gains = FindModeGains(channel);
    return gains.minCoeff() > 0 ? std::min(std::sqrt(gains[0] / gains.minCoeff()), WORST) : WORST;
}

RicianModel::RicianModel(const Eigen::MatrixXcd& correlation, double riceK)
{
    Eigenpairs pairs = Decompose(correlation);
    const double steadyPower = std::min(pairs.values[0], pairs.values.sum() * riceK / (riceK + 1));
    steady = std::sqrt(steadyPower) * pairs.vectors.col(0);
    pairs.values[0] -= steadyPower;
    scatter = pairs.vectors * pairs.values.cwiseSqrt().asDiagonal();
}

} // namespace mrfdpf
