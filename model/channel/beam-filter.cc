#include "channel/beam-filter.h"

namespace mrfdpf
{

using Eigen::Index;

BeamFilter::Factored::Factored(Eigen::MatrixXcd response)
{
    // Pivoted Gram-Schmidt: a band holds only as many shapes as it resolves echoes.
    constexpr double NEGLIGIBLE_POWER = 1e-12;
    const Index most = std::min(response.rows(), response.cols());
    const double negligible = NEGLIGIBLE_POWER * response.squaredNorm();
    shapes.resize(response.rows(), most);
    weights.resize(most, response.cols());
    Index count = 0;
    for (; count < most && response.squaredNorm() > negligible; ++count)
    {
        Index strongest = 0;
        response.colwise().squaredNorm().maxCoeff(&strongest);
        shapes.col(count) = response.col(strongest).normalized();
        weights.row(count) = shapes.col(count).adjoint() * response;
        response.noalias() -= shapes.col(count) * weights.row(count);
    }
    shapes = shapes.leftCols(count).eval();
    weights = weights.topRows(count).eval();
}

BeamFilter::BeamFilter(std::shared_ptr<Channel> channel, const std::vector<double>& frequencies)
    : m_channel(std::move(channel)),
      m_bins(frequencies.size()),
      m_runs(SplitIntoRuns(m_channel->GetSubbands(), frequencies)),
      m_responses(4 * MemoryBudget{m_channel->GetSettings().memoryLimit}.ForResults())
{
}

const BeamFilter::Factored&
BeamFilter::GetFactored(const End& tx, const End& rx, const BinRun* run)
{
    const NumberKey<9> key =
        Append(End::MakeKey(tx, rx), run ? static_cast<double>(run->first) : -1);
    if (const Factored* known = m_responses.Find(key))
    {
        return *known;
    }
    Factored factored(run ? m_channel->GetArrayResponse(tx, rx, *run)
                          : m_channel->GetCarrierResponse(tx, rx));
    const size_t bytes = (factored.shapes.size() + factored.weights.size()) * sizeof(Complex);
    return m_responses.Insert(key, std::move(factored), bytes);
}

Eigen::MatrixXcd
BeamFilter::Apply(const double* density,
                  const LinkQuery& query,
                  const Eigen::MatrixXcd& txBeams,
                  const Eigen::MatrixXcd& rxBeams)
{
    const Occupancy occupancy(density, m_bins);
    Eigen::MatrixXcd ports =
        Eigen::MatrixXcd::Zero(static_cast<Index>(m_bins), txBeams.cols() * rxBeams.cols());
    for (const BinRun& run : m_runs)
    {
        if (occupancy.IsSilent(run))
        {
            continue;
        }
        const Factored& h =
            GetFactored(query.tx, query.rx, occupancy.IsOccupied(run) ? &run : nullptr);
        const Index shapes = h.weights.rows();
        if (shapes == 0)
        {
            continue;
        }
        using Flat = Eigen::Map<const Eigen::MatrixXcd>;
        const Eigen::MatrixXcd received =
            Flat(h.weights.data(), shapes * txBeams.rows(), rxBeams.rows()) * rxBeams;
        const auto count = static_cast<Index>(run.frequencies.size());
        for (Index port = 0; port < rxBeams.cols(); ++port)
        {
            const Eigen::MatrixXcd beamed =
                Flat(received.col(port).data(), shapes, txBeams.rows()) * txBeams;
            ports.block(static_cast<Index>(run.first),
                        port * txBeams.cols(),
                        count,
                        txBeams.cols()) =
                (h.shapes * beamed).eval().replicate(count / h.shapes.rows(), 1);
        }
    }
    if (query.scalarEnds && m_bins > 0 && density[occupancy.GetPeakBin()] > 0)
    {
        ports /= std::sqrt(m_channel->GetAppliedGain(query));
    }
    return ports;
}

} // namespace mrfdpf
