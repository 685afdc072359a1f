#include "band/subbands.h"

#include "base/diagnostics.h"
#include "base/units.h"

namespace mrfdpf
{

Subbands::Subbands(const Settings& settings, double scale)
    : m_frequency(settings.frequency),
      m_halfWidth(settings.bandwidth / 2),
      m_step(std::min(20e6, 0.04 * m_frequency / scale))
{
    // At 2.4 GHz ns-3 sends beacons 22 MHz wide and 1 MHz off centre. Each edge would cost a
    // subband.
    constexpr double BEACON_OVERHANG = 2e6;
    if (m_frequency > 2.4e9 && m_frequency < 2.5e9 && settings.method != BandMethod::SERIES &&
        (settings.bandwidth == 20e6 || settings.bandwidth == 40e6))
    {
        m_halfWidth += BEACON_OVERHANG;
    }
    // A wall's loss in dB drifts with the grid's frequency, so one grid serves 4 % each way.
    m_gridSubbands =
        std::max(0, static_cast<int>((0.04 * m_frequency / scale - m_halfWidth) / m_step));
}

int
Subbands::FindSubband(double frequency) const
{
    constexpr double ROUNDING = 1e-12;
    if (!(frequency >= m_step && frequency <= 1e12))
    {
        throw InputError(Concat("cannot solve at ",
                                FormatQuantity(frequency, "Hz"),
                                " when ",
                                DescribeOption("Frequency"),
                                " is ",
                                FormatQuantity(m_frequency, "Hz")));
    }
    const double beyond = std::abs(frequency - m_frequency) - m_halfWidth - ROUNDING * m_frequency;
    const int steps = beyond <= 0 ? 0 : static_cast<int>(std::ceil(beyond / m_step));
    return frequency < m_frequency ? -steps : steps;
}

int
Subbands::FindMeanSubband(double carrier) const
{
    // A wall's loss changes by a few percent over this range, and no other grid is worth that.
    return std::abs(carrier - m_frequency) <= m_halfWidth + 0.04 * m_frequency
               ? 0
               : FindSubband(carrier);
}

double
Subbands::GetCentre(int subband) const
{
    const double offset = m_halfWidth + (std::abs(subband) - 0.5) * m_step;
    return subband == 0 ? m_frequency : m_frequency + (subband < 0 ? -offset : offset);
}

double
Subbands::GetGridFrequency(int subband) const
{
    const int beyond = std::abs(subband) - m_gridSubbands - 1;
    if (beyond < 0)
    {
        return m_frequency;
    }
    const int group = 2 * m_gridSubbands + 1;
    const int middle = (beyond / group + 1) * group;
    const double shared = GetCentre(subband < 0 ? -middle : middle);
    // Far below the set frequency, a group is too wide for one grid.
    const double centre = GetCentre(subband);
    return std::abs(shared - centre) < 0.06 * centre ? shared : centre;
}

Band
Subbands::GetBand(int subband) const
{
    return {GetCentre(subband) - GetGridFrequency(subband),
            subband == 0 ? m_halfWidth : m_step / 2};
}

std::vector<BinRun>
SplitIntoRuns(const Subbands& subbands, const std::vector<double>& frequencies)
{
    std::vector<BinRun> runs;
    for (size_t bin = 0; bin < frequencies.size(); ++bin)
    {
        const int subband = subbands.FindSubband(frequencies[bin]);
        if (runs.empty() || runs.back().subband != subband)
        {
            runs.push_back({subband, bin, {}});
        }
        runs.back().frequencies.push_back(frequencies[bin]);
    }
    return runs;
}

Occupancy::Occupancy(const double* density, size_t bins)
    : m_density(density),
      m_peakBin(std::max_element(density, density + bins) - density),
      m_peak(bins > 0 ? density[m_peakBin] : 0)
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
Occupancy::FindPeak(const BinRun& run) const
{
    return Eigen::Map<const Eigen::VectorXd>(m_density + run.first,
                                             static_cast<Eigen::Index>(run.frequencies.size()))
        .maxCoeff();
}

bool
Occupancy::IsSilent(const BinRun& run) const
{
    return FindPeak(run) <= 0;
}

bool
Occupancy::IsOccupied(const BinRun& run) const
{
    // A Wi-Fi mask is only 4 dB down at its channel's edge. The set band is solved for any power.
    constexpr double WITHIN_2_DB = 0.63;
    const double peak = FindPeak(run);
    return peak > 0 && (run.subband == 0 || (!m_onlySkirt && peak >= WITHIN_2_DB * m_peak));
}

} // namespace mrfdpf
