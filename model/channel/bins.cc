#include "channel/bins.h"

namespace mrfdpf
{

Eigen::ArrayXd
Bins::Run::Average(const Eigen::ArrayXd& powers) const
{
    Eigen::ArrayXd means = Eigen::ArrayXd::Zero(CountBins());
    for (Eigen::Index i = 0; i < powers.size(); ++i)
    {
        means[static_cast<Eigen::Index>(binOfSample[i])] += shareOfSample[i] * powers[i];
    }
    return means;
}

Bins::Bins(const Channel& channel, const std::vector<Bin>& bins)
    : m_subbands(channel.GetSubbands())
{
    // Four samples to a turn of an echo that crosses the building twice.
    constexpr double WIDEST_STEP = 1e6;
    constexpr double MOST_SAMPLES = 512;
    constexpr double ROUNDING = 1e-6;
    const double span = channel.GetScene().GetWallBounds().GetSize().GetLength();
    const double step = std::min(WIDEST_STEP, SPEED_OF_LIGHT / (8 * span));
    for (const auto& [low, centre, high] : bins)
    {
        const size_t bin = m_centres.size();
        m_centres.push_back(centre);
        // ns-3 makes up the edges of a lone bin that is given by its centre.
        const double width = low < centre && centre < high ? high - low : 0;
        const auto count =
            static_cast<int>(std::clamp(std::ceil(width / step - ROUNDING), 1.0, MOST_SAMPLES));
        m_areNarrow = m_areNarrow && count == 1;
        for (int i = 0; i < count; ++i)
        {
            const double frequency = count == 1 ? centre : low + width * (i + 0.5) / count;
            if (!m_subbands.CanSolve(frequency))
            {
                m_unsolvable.emplace_back(bin, frequency);
                continue;
            }
            const int subband = m_subbands.FindSubband(frequency);
            if (m_runs.empty() || m_runs.back().samples.subband != subband)
            {
                m_runs.push_back({{subband, bin, {}}, {}, {}});
            }
            Run& run = m_runs.back();
            run.samples.frequencies.push_back(frequency);
            run.binOfSample.push_back(bin - run.samples.first);
            run.shareOfSample.push_back(1.0 / count);
        }
    }
}

void
Bins::Check(const double* density) const
{
    for (const auto& [bin, frequency] : m_unsolvable)
    {
        if (density[bin] > 0)
        {
            m_subbands.FindSubband(frequency);
        }
    }
}

Occupancy::Occupancy(const double* density, size_t bins)
    : m_density(density),
      m_peak(bins > 0 ? Eigen::Map<const Eigen::VectorXd>(density, bins).maxCoeff() : 0),
      m_peakBin(bins > 0 ? std::find(density, density + bins - 1, m_peak) - density : 0)
{
    // A receiver on another channel may see only a skirt, which rises towards one end of its bins.
    constexpr size_t RISING_BINS = 8;
    const auto risesTo = [&](auto edge) {
        return edge[RISING_BINS] > 0 &&
               std::adjacent_find(edge + 1, edge + RISING_BINS, [](double outer, double inner) {
                   return inner >= outer * (1 - 1e-6);
               }) == edge + RISING_BINS;
    };
    m_onlySkirt = bins > RISING_BINS &&
                  ((m_peakBin <= 1 && risesTo(density)) ||
                   (m_peakBin + 2 >= bins && risesTo(std::make_reverse_iterator(density + bins))));
}

double
Occupancy::FindPeak(const Bins::Run& run) const
{
    return Eigen::Map<const Eigen::VectorXd>(m_density + run.GetFirstBin(), run.CountBins())
        .maxCoeff();
}

bool
Occupancy::IsSilent(const Bins::Run& run) const
{
    return FindPeak(run) <= 0;
}

bool
Occupancy::IsOccupied(const Bins::Run& run) const
{
    // A Wi-Fi mask is only 4 dB down at its channel's edge. The set band is solved for any power.
    constexpr double WITHIN_2_DB = 0.63;
    const double peak = FindPeak(run);
    return peak > 0 && (run.samples.subband == 0 || (!m_onlySkirt && peak >= WITHIN_2_DB * m_peak));
}

} // namespace mrfdpf
