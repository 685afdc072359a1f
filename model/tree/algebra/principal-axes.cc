#include "tree/algebra/principal-axes.h"

#include "tree/algebra/dense.h"

#include <Eigen/Eigenvalues>
#include <random>

namespace mrfdpf
{

using Eigen::Index;

Eigen::MatrixXd
MultiplyReal(const Eigen::MatrixXd& a, const Eigen::MatrixXd& b, bool transposeB)
{
    // Two real rows pass for a complex one.
    const Index pairs = (a.rows() + 1) / 2;
    PooledMatrix<double> paired(pairs, a.cols());
    const auto parts = [&](PooledMatrix<double>& matrix) {
        return Eigen::Map<Eigen::MatrixXd>(reinterpret_cast<double*>(matrix.data()),
                                           2 * pairs,
                                           matrix.cols());
    };
    paired.bottomRows(std::min<Index>(pairs, 1)).setZero();
    parts(paired).topRows(a.rows()) = a;
    PooledMatrix<double> product(pairs, transposeB ? b.rows() : b.cols());
    Dense<double>::MultiplyByReal(product, paired, b, transposeB ? Op::TRANSPOSED : Op::PLAIN);
    return parts(product).topRows(a.rows());
}

Eigen::MatrixXd
FindPrincipalAxes(const Eigen::MatrixXd& samples, double threshold)
{
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(
        MultiplyReal(samples, samples, true));
    const Eigen::VectorXd& powers = solver.eigenvalues();
    const double weakest = threshold * threshold * powers.maxCoeff();
    return solver.eigenvectors().rightCols((powers.array() >= weakest).count());
}

Eigen::MatrixXd
FindAxesAbove(const Eigen::MatrixXd& covariance, double weakest)
{
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(covariance);
    return solver.eigenvectors().rightCols((solver.eigenvalues().array() >= weakest).count());
}

Eigen::MatrixXcd
MakeScatteredPhases(Index rows, Index columns, uint64_t seed)
{
    constexpr int PHASES = 256;
    static const std::vector<std::complex<double>> turns = [] {
        std::vector<std::complex<double>> table(PHASES);
        for (int i = 0; i < PHASES; ++i)
        {
            table[i] = std::polar(1.0, 2 * std::acos(-1.0) * i / PHASES);
        }
        return table;
    }();
    std::mt19937_64 random(seed);
    Eigen::MatrixXcd phases(rows, columns);
    std::generate_n(phases.data(), phases.size(), [&] { return turns[random() % PHASES]; });
    return phases;
}

} // namespace mrfdpf
