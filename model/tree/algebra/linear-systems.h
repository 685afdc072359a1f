#ifndef MR_FDPF_TREE_ALGEBRA_LINEAR_SYSTEMS_H
#define MR_FDPF_TREE_ALGEBRA_LINEAR_SYSTEMS_H

#include <Eigen/Core>

namespace mrfdpf
{

// Each of Eigen's factorizations takes seconds to compile, so each is compiled here alone.

/// @param a symmetric and positive definite @return x, where a x = b
Eigen::VectorXd SolvePositive(const Eigen::MatrixXd& a, const Eigen::VectorXd& b);

/// The same by LAPACK, for thousands of unknowns. Not for use inside parallel work.
Eigen::VectorXd SolveLargePositive(Eigen::MatrixXd a, Eigen::VectorXd b);

/// Likewise. @return the inverse
Eigen::MatrixXd InvertLargePositive(Eigen::MatrixXd a);

/// The same as SolvePositive() for a Hermitian matrix.
Eigen::VectorXcd SolveHermitian(const Eigen::MatrixXcd& a, const Eigen::VectorXcd& b);

/// @param a Hermitian and positive definite @return the inverse of its lower Cholesky factor
Eigen::MatrixXcd InvertCholeskyFactor(const Eigen::MatrixXcd& a);

/// With partial pivoting. @return x, where a x = b
Eigen::MatrixXcd SolveSquare(const Eigen::MatrixXcd& a, const Eigen::MatrixXcd& b);

/// @param tall with independent columns @return its pseudo-inverse
Eigen::MatrixXd InvertTall(const Eigen::MatrixXd& tall);

} // namespace mrfdpf

#endif
