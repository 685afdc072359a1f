#include "tree/algebra/linear-systems.h"

#include <Eigen/Cholesky>
#include <Eigen/LU>
#include <Eigen/QR>
#include <cblas.h>
#include <stdexcept>

// NOLINTBEGIN(readability-identifier-naming): LAPACK's names
extern "C"
{
    void dposv_(const char*,
                const blasint&,
                const blasint&,
                double*,
                const blasint&,
                double*,
                const blasint&,
                blasint&,
                size_t);
    void dpotrf_(const char*, const blasint&, double*, const blasint&, blasint&, size_t);
    void dpotri_(const char*, const blasint&, double*, const blasint&, blasint&, size_t);
}

// NOLINTEND(readability-identifier-naming)

namespace mrfdpf
{
namespace
{

void
CheckPositive(blasint fault)
{
    if (fault != 0)
    {
        throw std::runtime_error("a covariance is not positive definite");
    }
}

} // namespace

Eigen::VectorXd
SolvePositive(const Eigen::MatrixXd& a, const Eigen::VectorXd& b)
{
    return a.llt().solve(b);
}

Eigen::VectorXd
SolveLargePositive(Eigen::MatrixXd a, Eigen::VectorXd b)
{
    const auto size = static_cast<blasint>(a.rows());
    blasint fault = 0;
    dposv_("L", size, 1, a.data(), size, b.data(), size, fault, 1);
    CheckPositive(fault);
    return b;
}

Eigen::MatrixXd
InvertLargePositive(Eigen::MatrixXd a)
{
    const auto size = static_cast<blasint>(a.rows());
    blasint fault = 0;
    dpotrf_("L", size, a.data(), size, fault, 1);
    CheckPositive(fault);
    dpotri_("L", size, a.data(), size, fault, 1);
    return a.selfadjointView<Eigen::Lower>();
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
