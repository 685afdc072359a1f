#include "tree/block-modes.h"

#include "tree/algebra/dense.h"
#include "tree/algebra/hermitian.h"

namespace mrfdpf
{

BlockModes::BlockModes(const Eigen::MatrixXcd& downward, double tolerance)
{
    const Eigenpairs pairs =
        Decompose(Dense<double>::Product(downward, downward.conjugate(), Op::TRANSPOSED));
    const Eigen::Index kept =
        (pairs.values.array() > tolerance * tolerance * pairs.values[0]).count();
    inflows = pairs.vectors.leftCols(kept);
    strengths = pairs.values.head(kept).cwiseSqrt();
    fields =
        Dense<double>::Product(strengths.cwiseInverse().asDiagonal() * inflows.adjoint(), downward);
}

double
BlockModes::GetMeanPower(const Eigen::RowVectorXcd& flows) const
{
    return (flows * inflows * strengths.asDiagonal()).squaredNorm() /
           static_cast<double>(fields.cols());
}

double
BlockModes::GetMeanEnvelope(const Eigen::RowVectorXcd& flows) const
{
    const Eigen::RowVectorXcd weights = flows * inflows * strengths.asDiagonal();
    return (weights * fields).cwiseAbs2().cwiseSqrt().mean();
}

std::vector<double>
BlockModes::FindShares(const Eigen::RowVectorXcd& flows) const
{
    Eigen::RowVectorXd shares = (flows * inflows * strengths.asDiagonal()).cwiseAbs2();
    shares /= std::max(shares.sum(), 1e-300);
    return {shares.begin(), shares.end()};
}

} // namespace mrfdpf
