#include "tree/algebra/hermitian.h"

#include <Eigen/Eigenvalues>

namespace mrfdpf
{

using Solver = Eigen::SelfAdjointEigenSolver<Eigen::MatrixXcd>;

Eigenpairs
Decompose(const Eigen::MatrixXcd& matrix)
{
    const Solver solver(matrix);
    return {solver.eigenvalues().reverse().cwiseMax(0), solver.eigenvectors().rowwise().reverse()};
}

Eigen::VectorXd
FindModeGains(const Eigen::MatrixXcd& matrix)
{
    const Eigen::MatrixXcd wide =
        matrix.rows() <= matrix.cols() ? matrix : Eigen::MatrixXcd(matrix.transpose());
    const Eigen::MatrixXcd gram = wide.lazyProduct(wide.adjoint());
    return Solver(gram, Eigen::EigenvaluesOnly).eigenvalues().reverse().cwiseMax(0);
}

} // namespace mrfdpf
