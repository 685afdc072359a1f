#include "band/subbands.h"

#include "base/diagnostics.h"
#include "base/units.h"

namespace mrfdpf
{

namespace
{

/// A wall's loss changes by a few percent over this range, and no other grid is worth that.
bool
IsNear(double carrier, double frequency, double halfWidth)
{
    return frequency > 0 && std::abs(carrier - frequency) <= halfWidth + 0.04 * frequency;
}

} // namespace

bool
IsNearSetBand(const Settings& settings, double carrier)
{
    return IsNear(carrier, settings.frequency, settings.bandwidth / 2);
}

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
    if (!CanSolve(frequency))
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
    return IsNear(carrier, m_frequency, m_halfWidth) ? 0 : FindSubband(carrier);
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

} // namespace mrfdpf
