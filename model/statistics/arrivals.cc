#include "statistics/arrivals.h"

#include "base/units.h"
#include "channel/free-space.h"
#include "statistics/delay-statistics.h"
#include "statistics/wave-fit.h"

namespace mrfdpf
{
namespace
{

/// @return frequencies so close that no echo within 30 dB is taken for an earlier one
std::vector<double>
ChooseFrequencies(Channel& channel, const End& tx, const End& rx)
{
    constexpr double SPREADS = 32; // Such an echo alone would make the spread wider
    constexpr double SPARE = 12;
    constexpr double MOST = 2048;
    const BandScan scan = ScanLink(channel, tx, rx);
    const DelayMoments delays = FindDelayMoments(scan);
    const double latest = delays.mean - scan.straightDelay + SPREADS * delays.spread;
    const double count = std::min(MOST, SPARE + latest * channel.GetSettings().bandwidth);
    return SpreadOverBand(channel.GetSettings(), static_cast<size_t>(count));
}

Eigen::MatrixX3d
ListPlaces(const End& probe, double frequency)
{
    Eigen::MatrixX3d places(probe.CountElements(), 3);
    Eigen::Index row = 0;
    for (const Antenna::Element& element : probe.antenna->GetElements())
    {
        places.row(row++) << element.offset.x, element.offset.y, element.offset.z;
    }
    return places * (2 * PI * frequency / SPEED_OF_LIGHT);
}

/// A path is taken to run for half of its length along each of its two bearings.
double
FindTrueLateness(const PlaneWave& wave, const Point& line, const GridDispersion& dispersion)
{
    const double straight = line.GetLength() / SPEED_OF_LIGHT;
    const double onGrid =
        wave.lateness + straight * dispersion.GetSlowness(std::atan2(line.y, line.x));
    const double slowness = (dispersion.GetSlowness(wave.bearings.tx.azimuth) +
                             dispersion.GetSlowness(wave.bearings.rx.azimuth)) /
                            2;
    return std::max(0.0, onGrid / slowness - straight);
}

/// Drawn waves are true plane waves, and the solved ones are those of the grid.
std::vector<Arrival>
FitArrivals(Channel& channel,
            const End& tx,
            const End& rx,
            const std::vector<double>& frequencies,
            const Eigen::MatrixXcd& excess,
            bool isDrawn)
{
    const Settings& settings = channel.GetSettings();
    const Position line = rx.position - tx.position;
    const GridDispersion dispersion = isDrawn ? GridDispersion() : GridDispersion(settings);
    const ProbeScan scan{ToProbeWaves(excess, settings, tx, rx, dispersion),
                         Eigen::ArrayXd::Map(frequencies.data(), excess.rows()) -
                             settings.frequency,
                         ListPlaces(tx, settings.frequency),
                         ListPlaces(rx, settings.frequency),
                         settings.IsInSpace(),
                         dispersion,
                         ToSolved(settings, line),
                         isDrawn ? 0 : channel.GetEngine().GetOutline().wavelength / (2 * PI)};
    const double distance = line.GetDistance({});
    std::vector<Arrival> arrivals;
    for (const PlaneWave& wave : FitPlaneWaves(scan, MOST_ARRIVALS))
    {
        const double lateness = FindTrueLateness(wave, line.InPlan(), dispersion);
        arrivals.push_back({distance / SPEED_OF_LIGHT + lateness,
                            ToGain(std::norm(wave.amplitude), distance, settings.frequency),
                            Incline(wave.bearings, settings, line, lateness),
                            isDrawn});
    }
    return arrivals;
}

} // namespace

std::vector<End>
ListArrivalEnds(Channel& channel, const Position& tx, const Position& rx)
{
    return {MakeWideProbe(channel, tx, rx), MakeWideProbe(channel, rx, tx)};
}

std::vector<Arrival>
FindArrivals(Channel& channel, const Position& tx, const Position& rx, size_t count)
{
    if (count < 1 || count > MOST_ARRIVALS)
    {
        throw InputError(Concat("ask for 1 to ", MOST_ARRIVALS, " paths, not ", count));
    }
    if (rx < tx)
    {
        std::vector<Arrival> reversed = FindArrivals(channel, rx, tx, count);
        for (Arrival& arrival : reversed)
        {
            std::swap(arrival.bearings.tx, arrival.bearings.rx);
        }
        return reversed;
    }
    const End from = MakeWideProbe(channel, tx, rx);
    const End to = MakeWideProbe(channel, rx, tx);
    const std::vector<double> frequencies = ChooseFrequencies(channel, from, to);
    const Eigen::MatrixXcd drawn = channel.GetDrawnExcess(from, to, {0, 0, frequencies});
    const Eigen::MatrixXcd solved = channel.GetExcess(from, to, {0, 0, frequencies}) - drawn;
    std::vector<Arrival> arrivals = FitArrivals(channel, from, to, frequencies, solved, false);
    const std::vector<Arrival> more = FitArrivals(channel, from, to, frequencies, drawn, true);
    arrivals.insert(arrivals.end(), more.begin(), more.end());
    std::stable_sort(arrivals.begin(), arrivals.end(), [](const Arrival& a, const Arrival& b) {
        return a.gain > b.gain;
    });
    constexpr double FAINTEST_DB = -25;
    while (arrivals.size() > count ||
           (!arrivals.empty() && arrivals.back().gain < FromDb(FAINTEST_DB) * arrivals[0].gain))
    {
        arrivals.pop_back();
    }
    return arrivals;
}

} // namespace mrfdpf
