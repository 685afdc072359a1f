#include "tree/algebra/linear-systems.h"

#include <Eigen/Cholesky>
#include <Eigen/LU>
#include <Eigen/QR>

namespace mrfdpf
{

Eigen::VectorXd
SolvePositive(const Eigen::MatrixXd& a, const Eigen::VectorXd& b)
{
    return a.llt().solve(b);
}

Eigen::VectorXcd
SolveHermitian(const Eigen::MatrixXcd& a, const Eigen::VectorXcd& b)
{
    return a.llt().solve(b);
}

Eigen::MatrixXcd
InvertCholeskyFactor(const Eigen::MatrixXcd& a)
{
    return a.llt().matrixL().solve(Eigen::MatrixXcd::Identity(a.rows(), a.cols()));
}

Eigen::MatrixXcd
SolveSquare(const Eigen::MatrixXcd& a, const Eigen::MatrixXcd& b)
{
    return a.partialPivLu().solve(b);
}

Eigen::MatrixXd
InvertTall(const Eigen::MatrixXd& tall)
{
    const Eigen::HouseholderQR<Eigen::MatrixXd> factors(tall);
    Eigen::MatrixXd inverse =
        (factors.householderQ() * Eigen::MatrixXd::Identity(tall.rows(), tall.cols())).transpose();
    factors.matrixQR().topRows(tall.cols()).triangularView<Eigen::Upper>().solveInPlace(inverse);
    return inverse;
}

} // namespace mrfdpf
