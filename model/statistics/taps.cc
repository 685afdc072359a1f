#include "statistics/taps.h"

#include "base/units.h"
#include "statistics/delay-statistics.h"
#include "tree/algebra/linear-systems.h"

namespace mrfdpf
{
namespace
{

using Eigen::Index;

/// Taps that are 1 / bandwidth apart would join the band's two edges, and be wrong at both.
constexpr double TAP_OVERSAMPLING = 1.25;
constexpr size_t EARLY_TAPS = 6;
constexpr size_t FEWEST_TAPS = 13;

size_t
CountMostTaps(double bandwidth, size_t allowed)
{
    constexpr double LONGEST_ECHO = 6e-6;
    const auto needed = static_cast<size_t>(LONGEST_ECHO * TAP_OVERSAMPLING * bandwidth);
    return bandwidth == 0 ? 1 : std::min(allowed, FEWEST_TAPS + needed);
}

/// @param fields a row for each element of the probe @return the way that their phase advances
Bearing
FindAdvance(const Eigen::MatrixXcd& fields, const Antenna& probe)
{
    const Eigen::VectorXd leads = (fields * fields.colwise().sum().adjoint()).imag();
    Position sum;
    for (Index i = 0; i < leads.size(); ++i)
    {
        sum = sum + probe.GetElements()[i].offset * leads[i];
    }
    return Bearing::Along(sum);
}

} // namespace

Taps::Taps(Channel& channel, size_t most)
    : m_channel(channel),
      m_most(CountMostTaps(channel.GetSettings().bandwidth, most)),
      m_frequencies(SpreadOverBand(channel.GetSettings(), m_most + m_most / 2)),
      m_probe(MakeSlopeProbe(channel.GetSettings())),
      m_counts(MemoryBudget{channel.GetSettings().memoryLimit}.ForResults() / 4),
      m_bearings(MemoryBudget{channel.GetSettings().memoryLimit}.ForResults())
{
}

double
Taps::Line::FindMisfit(const Eigen::MatrixXcd& samples) const
{
    const double power = samples.squaredNorm();
    return power > 0 ? (spectra * (fromBand * samples) - samples).squaredNorm() / power : 0;
}

const Taps::Line&
Taps::GetLine(size_t count)
{
    const auto [entry, isNew] = m_lines.try_emplace(count);
    Line& line = entry->second;
    if (!isNew)
    {
        return line;
    }
    const Settings& settings = m_channel.GetSettings();
    const double step = count == 1 ? 0 : 1 / (TAP_OVERSAMPLING * settings.bandwidth);
    const auto early = static_cast<double>(std::min(EARLY_TAPS, count / 2));
    const auto taps = static_cast<Index>(count);
    line.lateness = step * (Eigen::ArrayXd::LinSpaced(taps, 0, taps - 1.0) - early);
    const Eigen::VectorXd offsets =
        Eigen::ArrayXd::Map(m_frequencies.data(), static_cast<Index>(m_frequencies.size())) -
        settings.frequency;
    line.spectra = (Complex(0, -2 * PI) * (offsets * line.lateness.transpose())).array().exp();

    // Without this, taps could have any power outside the band.
    constexpr double RESTRAINT = 1e-6;
    Eigen::MatrixXcd overlap = line.spectra.adjoint() * line.spectra;
    overlap.diagonal() *= 1 + RESTRAINT;
    line.fromBand = SolveSquare(overlap, line.spectra.adjoint());
    return line;
}

NumberKey<7>
Taps::MakeKey(const End& tx, const End& rx) const
{
    const auto [a, b] = std::pair(tx.position, rx.position);
    return {a.x, a.y, a.z, b.x, b.y, b.z, m_channel.GetCrowd().GetId()};
}

const Taps::Line&
Taps::ChooseLine(const End& tx, const End& rx)
{
    return GetLine(m_counts.FindOrMake(MakeKey(tx, rx), [&] {
        // A beam may take little of the strong paths, and all of the weak ones.
        constexpr double MISFIT = 3e-6;
        const Eigen::MatrixXcd plain =
            m_channel.GetExcess(tx.WithAntenna({}), rx.WithAntenna({}), {0, 0, m_frequencies});
        size_t count = std::min(FEWEST_TAPS, m_most);
        for (bool fitted = false; !fitted && count < m_most;)
        {
            fitted = GetLine(count).FindMisfit(plain) < MISFIT;
            count = std::min(m_most, count + count / 5);
        }
        return count;
    }));
}

std::vector<double>
Taps::ListDelays(const End& tx, const End& rx)
{
    const Eigen::ArrayXd delays =
        ChooseLine(tx, rx).lateness.array() + tx.position.GetDistance(rx.position) / SPEED_OF_LIGHT;
    return {delays.begin(), delays.end()};
}

Eigen::MatrixXcd
Taps::GetAmplitudes(const End& tx, const End& rx)
{
    const Line& line = ChooseLine(tx, rx);
    const double straight = tx.position.GetDistance(rx.position) / SPEED_OF_LIGHT;
    Eigen::MatrixXcd samples = m_channel.GetArrayResponse(tx, rx, BinRun{0, 0, m_frequencies});
    for (Index i = 0; i < samples.rows(); ++i)
    {
        samples.row(i) *= std::polar(1.0, 2 * PI * m_frequencies[i] * straight);
    }
    constexpr double WORST_MISFIT_DB = -30;
    const Settings& settings = m_channel.GetSettings();
    if (static_cast<size_t>(line.lateness.size()) == m_most &&
        line.FindMisfit(samples) > FromDb(WORST_MISFIT_DB))
    {
        throw InputError(Concat("a link's echoes over ",
                                FormatQuantity(settings.bandwidth, "Hz"),
                                " need more than ",
                                m_most,
                                " taps; raise MaxTaps, which ns-3 allows from 3.38, or take the "
                                "phased-array model, which needs none"));
    }
    const Eigen::VectorXcd carrier =
        (Complex(0, 2 * PI * settings.frequency) * line.lateness).array().exp();
    return carrier.asDiagonal() * (line.fromBand * samples);
}

std::vector<Bearings>
Taps::FindBearings(const End& tx, const End& rx)
{
    const NumberKey<7> key = MakeKey(tx, rx);
    if (const std::vector<Bearings>* known = m_bearings.Find(key))
    {
        return *known;
    }
    const Line& line = ChooseLine(tx, rx);
    const End from = tx.WithAntenna(m_probe);
    const End to = rx.WithAntenna(m_probe);
    const Eigen::MatrixXcd taps =
        ToProbeWaves(line.fromBand * m_channel.GetExcess(from, to, {0, 0, m_frequencies}),
                     m_channel.GetSettings(),
                     from,
                     to);
    std::vector<Bearings> bearings;
    for (Index tap = 0; tap < taps.rows(); ++tap)
    {
        const Eigen::MatrixXcd pairs =
            ToChannelMatrix(taps.row(tap), m_probe->GetElements().size());
        bearings.push_back(
            Incline({FindAdvance(pairs.transpose(), *m_probe), FindAdvance(pairs, *m_probe)},
                    m_channel.GetSettings(),
                    rx.position - tx.position,
                    line.lateness[tap]));
    }
    return m_bearings.Insert(key, bearings, bearings.size() * sizeof(Bearings));
}

} // namespace mrfdpf
