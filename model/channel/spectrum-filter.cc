#include "channel/spectrum-filter.h"

#include "base/memory-budget.h"
#include "channel/free-space.h"
#include "tree/algebra/hermitian.h"

namespace mrfdpf
{

Combining::Kind
ParseCombining(const std::string& name)
{
    if (name == "maximum-ratio" || name == "mrc")
    {
        return Combining::Kind::MAXIMUM_RATIO;
    }
    if (name == "eigen")
    {
        return Combining::Kind::EIGEN;
    }
    throw InputError("Combining must be maximum-ratio or eigen, not " + Quote(name));
}

SpectrumFilter::SpectrumFilter(Channel& channel, const std::vector<Bin>& bins)
    : m_channel(channel),
      m_bins(channel, bins),
      m_gains(MemoryBudget{m_channel.GetSettings().memoryLimit}.ForResults())
{
}

const Eigen::ArrayXd&
SpectrumFilter::GetFadedGains(size_t run, const End& tx, const End& rx, Combining combining)
{
    const bool moving = tx.isMoving || rx.isMoving || m_channel.GetCrowd().Walks();
    const bool plain = !tx.antenna && !rx.antenna;
    const bool swapped = plain && rx.position < tx.position;
    const int modes = combining.kind == Combining::Kind::EIGEN ? combining.streams : 0;
    const NumberKey<11> key = Append(swapped ? End::MakeKey(rx, tx) : End::MakeKey(tx, rx),
                                     run,
                                     modes,
                                     m_channel.GetCrowd().GetId());
    if (const Eigen::ArrayXd* known = moving ? nullptr : m_gains.Find(key))
    {
        return *known;
    }
    const BinRun& samples = m_bins.GetRuns()[run].samples;
    const Eigen::MatrixXcd values =
        plain ? m_channel.GetExcess(tx, rx, samples) : m_channel.GetArrayResponse(tx, rx, samples);
    Eigen::ArrayXd gains = values.rowwise().squaredNorm() / static_cast<double>(tx.CountElements());
    for (Eigen::Index i = 0; i < gains.size(); ++i)
    {
        if (plain)
        {
            gains[i] =
                ToGain(gains[i], tx.position.GetDistance(rx.position), samples.frequencies[i]);
        }
        else if (modes > 0)
        {
            const Eigen::VectorXd all =
                FindModeGains(ToChannelMatrix(values.row(i), tx.CountElements()));
            gains[i] = all.head(std::min<Eigen::Index>(modes, all.size())).sum() / modes;
        }
    }
    gains = gains.min(1);
    if (!m_bins.AreNarrow())
    {
        gains = m_bins.GetRuns()[run].Average(gains);
    }
    return moving ? m_passingGains = gains
                  : m_gains.Insert(key, gains, gains.size() * sizeof(double));
}

void
SpectrumFilter::Apply(double* density, const LinkQuery& query, Combining combining, double counted)
{
    const End& tx = query.tx;
    const End& rx = query.rx;
    m_bins.Check(density);
    const Occupancy occupancy(density, m_bins.Count());
    Eigen::Map<Eigen::ArrayXd> bins(density, static_cast<Eigen::Index>(m_bins.Count()));
    // A wide bin may have its gain from several runs.
    Eigen::ArrayXd wideGains = Eigen::ArrayXd::Zero(m_bins.AreNarrow() ? 0 : bins.size());
    const auto apply = [&](const Bins::Run& run, const Eigen::ArrayXd& gains) {
        if (m_bins.AreNarrow())
        {
            bins.segment(run.GetFirstBin(), run.CountBins()) *= gains;
            return;
        }
        wideGains.segment(run.GetFirstBin(), run.CountBins()) += gains;
    };
    const double distance = tx.position.GetDistance(rx.position);
    std::optional<double> meanExcess;
    for (size_t index = 0; index < m_bins.GetRuns().size(); ++index)
    {
        const Bins::Run& run = m_bins.GetRuns()[index];
        if (occupancy.IsSilent(run))
        {
            continue;
        }
        if (occupancy.IsOccupied(run))
        {
            apply(run, GetFadedGains(index, tx, rx, combining));
            continue;
        }
        if (!meanExcess)
        {
            const double carrier = m_bins.GetCentre(occupancy.GetPeakBin());
            meanExcess =
                m_channel.GetMeanExcess(tx, rx, m_channel.GetSubbands().FindMeanSubband(carrier));
        }
        const std::vector<double>& frequencies = run.samples.frequencies;
        m_passingGains.resize(static_cast<Eigen::Index>(frequencies.size()));
        std::transform(frequencies.begin(),
                       frequencies.end(),
                       m_passingGains.begin(),
                       [&](double frequency) { return ToGain(*meanExcess, distance, frequency); });
        if (!m_bins.AreNarrow())
        {
            m_passingGains = run.Average(m_passingGains);
        }
        apply(run, m_passingGains);
    }
    if (!m_bins.AreNarrow())
    {
        bins *= wideGains;
    }
    bins *= 1 / (m_channel.GetAppliedGain(query) * counted);
}

} // namespace mrfdpf
