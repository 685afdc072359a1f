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

BeamFilter::BeamFilter(Channel& channel, const std::vector<Bin>& bins)
    : m_channel(channel),
      m_bins(channel, bins),
      m_responses(4 * MemoryBudget{m_channel.GetSettings().memoryLimit}.ForResults())
{
}

const BeamFilter::Factored&
BeamFilter::GetFactored(const End& tx, const End& rx, const BinRun* run)
{
    const NumberKey<10> key = Append(End::MakeKey(tx, rx),
                                     run ? run->frequencies.front() : 0,
                                     m_channel.GetCrowd().GetId());
    if (const Factored* known = m_responses.Find(key))
    {
        return *known;
    }
    Factored factored(run ? m_channel.GetArrayResponse(tx, rx, *run)
                          : m_channel.GetCarrierResponse(tx, rx));
    const size_t bytes = (factored.shapes.size() + factored.weights.size()) * sizeof(Complex);
    return m_responses.Insert(key, std::move(factored), bytes);
}

void
BeamFilter::AddToWideBins(const Bins::Run& run, const Eigen::MatrixXcd& samples, Ports& ports) const
{
    for (Index i = 0; i < samples.rows(); ++i)
    {
        const size_t bin = run.samples.first + run.binOfSample[i];
        Eigen::MatrixXcd& correlation = ports.correlations[bin];
        if (run.samples.frequencies[i] <= m_bins.GetCentre(bin) || correlation.isZero(0))
        {
            ports.responses.row(static_cast<Index>(bin)) = samples.row(i);
        }
        const Index txPorts = correlation.rows();
        for (Index first = 0; first < samples.cols(); first += txPorts)
        {
            const auto heard = samples.row(i).segment(first, txPorts);
            correlation += run.shareOfSample[i] * heard.adjoint().lazyProduct(heard);
        }
    }
}

BeamFilter::Ports
BeamFilter::Apply(const double* density,
                  const LinkQuery& query,
                  const Eigen::MatrixXcd& txBeams,
                  const Eigen::MatrixXcd& rxBeams)
{
    m_bins.Check(density);
    const Occupancy occupancy(density, m_bins.Count());
    const Index pairs = txBeams.cols() * rxBeams.cols();
    Ports ports{Eigen::MatrixXcd::Zero(static_cast<Index>(m_bins.Count()), pairs), {}};
    if (!m_bins.AreNarrow())
    {
        ports.correlations.assign(m_bins.Count(),
                                  Eigen::MatrixXcd::Zero(txBeams.cols(), txBeams.cols()));
    }
    for (const Bins::Run& run : m_bins.GetRuns())
    {
        if (occupancy.IsSilent(run))
        {
            continue;
        }
        const Factored& h =
            GetFactored(query.tx, query.rx, occupancy.IsOccupied(run) ? &run.samples : nullptr);
        const Index shapes = h.weights.rows();
        if (shapes == 0)
        {
            continue;
        }
        using Flat = Eigen::Map<const Eigen::MatrixXcd>;
        const Eigen::MatrixXcd received =
            Flat(h.weights.data(), shapes * txBeams.rows(), rxBeams.rows()) * rxBeams;
        const auto count = static_cast<Index>(run.samples.frequencies.size());
        Eigen::MatrixXcd samples(count, pairs);
        for (Index port = 0; port < rxBeams.cols(); ++port)
        {
            const Eigen::MatrixXcd beamed =
                Flat(received.col(port).data(), shapes, txBeams.rows()) * txBeams;
            samples.middleCols(port * txBeams.cols(), txBeams.cols()) =
                (h.shapes * beamed).eval().replicate(count / h.shapes.rows(), 1);
        }
        if (m_bins.AreNarrow())
        {
            ports.responses.middleRows(run.GetFirstBin(), count) = samples;
            continue;
        }
        AddToWideBins(run, samples, ports);
    }
    for (size_t bin = 0; bin < ports.correlations.size(); ++bin)
    {
        auto centre = ports.responses.row(static_cast<Index>(bin));
        centre.normalize();
        centre *= std::sqrt(ports.correlations[bin].trace().real());
    }
    if (query.scalarEnds && m_bins.Count() > 0 && density[occupancy.GetPeakBin()] > 0)
    {
        const double applied = m_channel.GetAppliedGain(query);
        ports.responses /= std::sqrt(applied);
        for (Eigen::MatrixXcd& correlation : ports.correlations)
        {
            correlation /= applied;
        }
    }
    return ports;
}

} // namespace mrfdpf
