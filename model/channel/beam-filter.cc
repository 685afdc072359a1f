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
    const NumberKey<9> key = Append(End::MakeKey(tx, rx), run ? run->frequencies.front() : 0);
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
BeamFilter::AddToWideBins(const Bins::Run& run,
                          const Eigen::MatrixXcd& samples,
                          Eigen::MatrixXcd& phases,
                          Eigen::ArrayXXd& powers) const
{
    for (Index i = 0; i < samples.rows(); ++i)
    {
        const size_t bin = run.samples.first + run.binOfSample[i];
        const auto row = static_cast<Index>(bin);
        if (run.samples.frequencies[i] <= m_bins.GetCentre(bin) || powers.row(row).isZero(0))
        {
            phases.row(row) = samples.row(i);
        }
        powers.row(row) += run.shareOfSample[i] * samples.row(i).array().abs2();
    }
}

Eigen::MatrixXcd
BeamFilter::Apply(const double* density,
                  const LinkQuery& query,
                  const Eigen::MatrixXcd& txBeams,
                  const Eigen::MatrixXcd& rxBeams)
{
    m_bins.Check(density);
    const Occupancy occupancy(density, m_bins.Count());
    Eigen::MatrixXcd ports =
        Eigen::MatrixXcd::Zero(static_cast<Index>(m_bins.Count()), txBeams.cols() * rxBeams.cols());
    Eigen::ArrayXXd widePowers =
        Eigen::ArrayXXd::Zero(m_bins.AreNarrow() ? 0 : ports.rows(), ports.cols());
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
        Eigen::MatrixXcd samples(count, ports.cols());
        for (Index port = 0; port < rxBeams.cols(); ++port)
        {
            const Eigen::MatrixXcd beamed =
                Flat(received.col(port).data(), shapes, txBeams.rows()) * txBeams;
            samples.middleCols(port * txBeams.cols(), txBeams.cols()) =
                (h.shapes * beamed).eval().replicate(count / h.shapes.rows(), 1);
        }
        if (m_bins.AreNarrow())
        {
            ports.middleRows(run.GetFirstBin(), count) = samples;
            continue;
        }
        AddToWideBins(run, samples, ports, widePowers);
    }
    for (Index i = 0; i < widePowers.size(); ++i)
    {
        ports(i) = std::polar(std::sqrt(widePowers(i)), std::arg(ports(i)));
    }
    if (query.scalarEnds && m_bins.Count() > 0 && density[occupancy.GetPeakBin()] > 0)
    {
        ports /= std::sqrt(m_channel.GetAppliedGain(query));
    }
    return ports;
}

} // namespace mrfdpf
