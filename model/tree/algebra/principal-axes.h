#ifndef MR_FDPF_TREE_ALGEBRA_PRINCIPAL_AXES_H
#define MR_FDPF_TREE_ALGEBRA_PRINCIPAL_AXES_H

#include <Eigen/Core>

namespace mrfdpf
{

/**
 * @param samples one in each column
 * @param threshold the weakest axis to keep, as a share of the strongest one's amplitude
 * @return the left singular vectors above it
 */
Eigen::MatrixXd FindPrincipalAxes(const Eigen::MatrixXd& samples, double threshold);

/// @return the eigenvectors of a symmetric matrix whose values are at least `weakest`
Eigen::MatrixXd FindAxesAbove(const Eigen::MatrixXd& covariance, double weakest);

/// @return a b, or a b^T, for real matrices
Eigen::MatrixXd MultiplyReal(const Eigen::MatrixXd& a,
                             const Eigen::MatrixXd& b,
                             bool transposeB = false);

/// @return numbers of unit size with scattered phases, the same on each machine
Eigen::MatrixXcd MakeScatteredPhases(Eigen::Index rows, Eigen::Index columns, uint64_t seed = 0);

} // namespace mrfdpf

#endif
