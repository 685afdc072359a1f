#ifndef MR_FDPF_TREE_ALGEBRA_HERMITIAN_H
#define MR_FDPF_TREE_ALGEBRA_HERMITIAN_H

#include <Eigen/Core>

namespace mrfdpf
{

struct Eigenpairs
{
    Eigen::VectorXd values; ///< The largest first; what rounding makes negative is zero
    Eigen::MatrixXcd vectors;
};

/// @param matrix Hermitian and positive semi-definite
Eigenpairs Decompose(const Eigen::MatrixXcd& matrix);

/// @return the squares of a matrix's singular values, the largest first
Eigen::VectorXd FindModeGains(const Eigen::MatrixXcd& matrix);

} // namespace mrfdpf

#endif
