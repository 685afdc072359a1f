#include "plane/strand-response.h"

namespace mrfdpf
{

StrandResponse::StrandResponse(std::function<Complex(double)> factor)
    : m_factor(std::move(factor))
{
}

void
StrandResponse::Add(Complex weight, Legs legs)
{
    m_strands.emplace_back(weight, std::move(legs));
}

void
StrandResponse::AddStraight(Complex weight, Eigen::Index pairs)
{
    m_straight.setConstant(pairs, weight + (m_straight.size() > 0 ? m_straight[0] : 0));
}

Eigen::MatrixXcd
StrandResponse::Evaluate(const std::vector<double>& offsets)
{
    Eigen::MatrixXcd sum = m_straight.replicate(static_cast<Eigen::Index>(offsets.size()), 1);
    for (const auto& [weight, legs] : m_strands)
    {
        Eigen::MatrixXcd product = weight * legs[0]->Evaluate(offsets);
        for (size_t leg = 1; leg < legs.size(); ++leg)
        {
            const Eigen::MatrixXcd next = legs[leg]->Evaluate(offsets);
            Eigen::MatrixXcd longer(product.rows(), product.cols() * next.cols());
            for (Eigen::Index j = 0; j < next.cols(); ++j)
            {
                longer.middleCols(j * product.cols(), product.cols()) =
                    next.col(j).asDiagonal() * product;
            }
            product = std::move(longer);
        }
        sum = sum.size() == 0 ? product : sum + product;
    }
    for (Eigen::Index i = 0; m_factor && i < sum.rows(); ++i)
    {
        sum.row(i) *= m_factor(offsets[i]);
    }
    return sum;
}

size_t
StrandResponse::CountBytes() const
{
    size_t bytes = sizeof(*this);
    for (const auto& strand : m_strands)
    {
        for (const std::shared_ptr<BandResponse>& leg : strand.second)
        {
            bytes += leg->CountBytes();
        }
    }
    return bytes;
}

size_t
StrandResponse::CountSamples() const
{
    size_t most = 0;
    for (const auto& strand : m_strands)
    {
        most = std::max(most, strand.second[0]->CountSamples());
    }
    return most;
}

} // namespace mrfdpf
