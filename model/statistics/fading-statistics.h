#ifndef MR_FDPF_STATISTICS_FADING_STATISTICS_H
#define MR_FDPF_STATISTICS_FADING_STATISTICS_H

#include <Eigen/Core>

namespace mrfdpf
{

/// An unfaded link is given this K, which is 40 dB.
constexpr double HIGHEST_RICE_K = 1e4;

/// @return the mean envelope of Rice fading of unit power
double FindRiceEnvelope(double k);

/// Inverts the Rice distribution's ratio of (6) squared to (4), in place of the misprinted (7).
double EstimateRiceK(double meanEnvelope, double meanPower);

double EstimateRiceK(const Eigen::VectorXcd& samples);

/**
 * @param channel receivers by transmitters @param snr transmitted power over each receiver's noise
 * @return bits a second and hertz, with the power split equally among the transmitters
 */
double FindCapacity(const Eigen::MatrixXcd& channel, double snr);

/// @return the largest singular value over the smallest, at most 1e8
double FindConditionNumber(const Eigen::MatrixXcd& channel);

/// Rician channels with a given correlation, whose steady part lies along its main eigenvector.
struct RicianModel
{
    /// @param correlation E[h h^H], with its power
    RicianModel(const Eigen::MatrixXcd& correlation, double riceK);

    Eigen::VectorXcd steady;
    Eigen::MatrixXcd scatter; ///< Takes independent unit Gaussians to the scattered part
};

} // namespace mrfdpf

#endif
