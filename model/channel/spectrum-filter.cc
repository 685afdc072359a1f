#include "channel/spectrum-filter.h"

#include "base/memory-budget.h"
#include "channel/free-space.h"
#include "tree/algebra/hermitian.h"

namespace mrfdpf
{

Combining
ParseCombining(const std::string& name)
{
    if (name == "maximum-ratio" || name == "mrc")
    {
        return Combining::MAXIMUM_RATIO;
    }
    if (name == "eigen")
    {
        return Combining::EIGEN;
    }
    throw InputError("Combining must be maximum-ratio or eigen, not " + Quote(name));
}

SpectrumFilter::SpectrumFilter(std::shared_ptr<Channel> channel,
                               const std::vector<double>& frequencies)
    : m_channel(std::move(channel)),
      m_frequencies(frequencies),
      m_runs(SplitIntoRuns(m_channel->GetSubbands(), frequencies)),
      m_gains(MemoryBudget{m_channel->GetSettings().memoryLimit}.ForResults())
{
}

const Eigen::ArrayXd&
SpectrumFilter::GetFadedGains(size_t run, const End& tx, const End& rx, Combining combining)
{
    const bool moving = tx.isMoving || rx.isMoving;
    const bool plain = !tx.antenna && !rx.antenna;
    const bool swapped = plain && rx.position < tx.position;
    const NumberKey<10> key =
        Append(swapped ? End::MakeKey(rx, tx) : End::MakeKey(tx, rx), run, combining);
    if (const Eigen::ArrayXd* known = moving ? nullptr : m_gains.Find(key))
    {
        return *known;
    }
    const std::vector<double>& frequencies = m_runs[run].frequencies;
    const Eigen::MatrixXcd values = plain ? m_channel->GetExcess(tx, rx, m_runs[run])
                                          : m_channel->GetArrayResponse(tx, rx, m_runs[run]);
    Eigen::ArrayXd gains = values.rowwise().squaredNorm() / static_cast<double>(tx.CountElements());
    for (Eigen::Index i = 0; i < gains.size(); ++i)
    {
        if (plain)
        {
            gains[i] = ToGain(gains[i], tx.position.GetDistance(rx.position), frequencies[i]);
        }
        else if (combining == Combining::EIGEN)
        {
            gains[i] = FindModeGains(ToChannelMatrix(values.row(i), tx.CountElements()))[0];
        }
    }
    gains = gains.min(1);
    return moving ? m_passingGains = gains
                  : m_gains.Insert(key, gains, gains.size() * sizeof(double));
}

void
SpectrumFilter::Apply(double* density, const LinkQuery& query, Combining combining, double counted)
{
    const End& tx = query.tx;
    const End& rx = query.rx;
    const Occupancy occupancy(density, m_frequencies.size());
    const double distance = tx.position.GetDistance(rx.position);
    std::optional<double> meanExcess;
    for (size_t index = 0; index < m_runs.size(); ++index)
    {
        const BinRun& run = m_runs[index];
        if (occupancy.IsSilent(run))
        {
            continue;
        }
        Eigen::Map<Eigen::ArrayXd> bins(density + run.first,
                                        static_cast<Eigen::Index>(run.frequencies.size()));
        if (occupancy.IsOccupied(run))
        {
            bins *= GetFadedGains(index, tx, rx, combining);
        }
        else
        {
            if (!meanExcess)
            {
                const double carrier = m_frequencies[occupancy.GetPeakBin()];
                meanExcess =
                    m_channel->GetMeanExcess(tx,
                                             rx,
                                             m_channel->GetSubbands().FindMeanSubband(carrier));
            }
            for (Eigen::Index i = 0; i < bins.size(); ++i)
            {
                bins[i] *= ToGain(*meanExcess, distance, run.frequencies[i]);
            }
        }
    }
    Eigen::Map<Eigen::ArrayXd>(density, static_cast<Eigen::Index>(m_frequencies.size())) *=
        1 / (m_channel->GetAppliedGain(query) * counted);
}

} // namespace mrfdpf
