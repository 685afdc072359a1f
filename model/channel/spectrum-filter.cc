#include "channel/spectrum-filter.h"

#include "channel/free-space.h"
#include "channel/memory-budget.h"

namespace mrfdpf
{

SpectrumFilter::SpectrumFilter(std::shared_ptr<Channel> channel,
                               const std::vector<double>& frequencies)
    : m_channel(std::move(channel)),
      m_frequencies(frequencies),
      m_runs(SplitIntoRuns(m_channel->GetBandPlan(), frequencies)),
      m_gains(MemoryBudget{m_channel->GetSettings().memoryLimit}.ForResults())
{
}

const Eigen::ArrayXd&
SpectrumFilter::GetFadedGains(size_t run, const End& a, const End& b)
{
    const bool moving = a.isMoving || b.isMoving;
    const auto [low, high] = std::minmax(a.position, b.position);
    const NumberKey<7> key{low.x, low.y, low.z, high.x, high.y, high.z, static_cast<double>(run)};
    if (const Eigen::ArrayXd* known = moving ? nullptr : m_gains.Find(key))
    {
        return *known;
    }
    const double distance = low.GetDistance(high);
    Eigen::ArrayXd gains = m_channel->GetExcess(a, b, m_runs[run]).col(0).cwiseAbs2();
    for (Eigen::Index i = 0; i < gains.size(); ++i)
    {
        gains[i] = ToGain(gains[i], distance, m_runs[run].frequencies[i]);
    }
    return moving ? m_passingGains = gains
                  : m_gains.Insert(key, gains, gains.size() * sizeof(double));
}

void
SpectrumFilter::Apply(double* density, const End& a, const End& b, bool normalized)
{
    const Occupancy occupancy(density, m_frequencies.size());
    const double distance = a.position.GetDistance(b.position);
    std::optional<double> meanExcess;
    std::optional<double> scale;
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
            bins *= GetFadedGains(index, a, b);
        }
        else
        {
            if (!meanExcess)
            {
                const double carrier = m_frequencies[occupancy.GetPeakBin()];
                meanExcess =
                    m_channel->GetMeanExcess(a.position,
                                             b.position,
                                             m_channel->GetBandPlan().FindMeanSegment(carrier));
            }
            for (Eigen::Index i = 0; i < bins.size(); ++i)
            {
                bins[i] *= ToGain(*meanExcess, distance, run.frequencies[i]);
            }
        }
        if (normalized)
        {
            scale = scale ? scale : 1 / m_channel->GetMeanGain(a.position, b.position);
            bins *= *scale;
        }
    }
}

} // namespace mrfdpf
