#include "statistics/delay-statistics.h"

#include "channel/free-space.h"

namespace mrfdpf
{
namespace
{

using Eigen::Index;

double
Hann(Index i, Index count)
{
    return std::pow(std::sin(PI * (static_cast<double>(i) + 0.5) / static_cast<double>(count)), 2);
}

/// @return the excess at each frequency (rows) for each pair of places around the ends (columns)
Eigen::MatrixXcd
SampleSurroundings(Channel& channel,
                   const Position& a,
                   const Position& b,
                   const std::vector<double>& frequencies)
{
    constexpr size_t PLACES = 12;
    const std::vector<Position> aroundA = channel.GetEngine().FindPlacesAround(a, PLACES);
    const std::vector<Position> aroundB = channel.GetEngine().FindPlacesAround(b, PLACES);
    const std::vector<End> nodes = channel.GetExpected();
    std::vector<End> all = nodes;
    all.insert(all.end(), aroundA.begin(), aroundA.end());
    all.insert(all.end(), aroundB.begin(), aroundB.end());
    channel.Expect(all);
    Eigen::MatrixXcd excess(frequencies.size(), aroundA.size() * aroundB.size());
    for (const BinRun& run : SplitIntoRuns(channel.GetSubbands(), frequencies))
    {
        Index column = 0;
        for (const Position& from : aroundA)
        {
            for (const Position& to : aroundB)
            {
                const Eigen::MatrixXcd values = channel.GetExcess({from}, {to}, run);
                excess.block(static_cast<Index>(run.first), column++, values.rows(), 1) = values;
            }
        }
    }
    channel.Expect(nodes);
    return excess;
}

/// Steps of 80 kHz tell delays apart up to 12 microseconds.
std::vector<double>
SpreadFinely(const Settings& settings)
{
    if (settings.bandwidth == 0)
    {
        throw InputError("delays need a band: set " + DescribeOption("Bandwidth"));
    }
    return SpreadOverBand(settings,
                          1 + std::max<size_t>(64, static_cast<size_t>(settings.bandwidth / 80e3)));
}

} // namespace

std::vector<double>
SpreadOverBand(const Settings& settings, size_t points)
{
    std::vector<double> frequencies(points, settings.frequency);
    for (size_t i = 0; i < points && points > 1; ++i)
    {
        frequencies[i] += settings.bandwidth * (static_cast<double>(i) / (points - 1.0) - 0.5);
    }
    return frequencies;
}

BandScan
ScanLink(Channel& channel, const End& a, const End& b)
{
    const std::vector<double> frequencies = SpreadFinely(channel.GetSettings());
    return {channel.GetExcess(a, b, {0, 0, frequencies}),
            frequencies[1] - frequencies[0],
            a.position.GetDistance(b.position) / SPEED_OF_LIGHT};
}

BandScan
ScanSurroundings(Channel& channel, const Position& a, const Position& b)
{
    const std::vector<double> frequencies = SpreadFinely(channel.GetSettings());
    return {SampleSurroundings(channel, a, b, frequencies),
            frequencies[1] - frequencies[0],
            a.GetDistance(b) / SPEED_OF_LIGHT};
}

DelayMoments
FindDelayMoments(const BandScan& scan)
{
    // The correlation between neighbouring rows is the profile's characteristic function near 0.
    Complex lagged;
    double power = 0;
    for (Index i = 0; i + 1 < scan.excess.rows(); ++i)
    {
        const double weight = Hann(i, scan.excess.rows() - 1);
        lagged += weight * scan.excess.row(i).dot(scan.excess.row(i + 1));
        power += weight * scan.excess.middleRows(i, 2).squaredNorm() / 2;
    }
    if (power < LOWEST_GAIN)
    {
        return {scan.straightDelay, 0};
    }
    const double radiansPerSecond = 2 * PI * scan.step;
    return {scan.straightDelay + std::max(0.0, -std::arg(lagged) / radiansPerSecond),
            std::sqrt(std::max(0.0, -2 * std::log(std::abs(lagged) / power))) / radiansPerSecond};
}

double
FindCoherenceBandwidth(const BandScan& scan, double level)
{
    const Index rows = scan.excess.rows();
    double before = 1;
    for (Index lag = 1; lag < rows; ++lag)
    {
        const auto low = scan.excess.topRows(rows - lag);
        const auto high = scan.excess.bottomRows(rows - lag);
        const double correlation =
            std::abs(low.conjugate().cwiseProduct(high).sum()) / (low.norm() * high.norm());
        if (correlation < level)
        {
            return scan.step *
                   (static_cast<double>(lag) - (level - correlation) / (before - correlation));
        }
        before = correlation;
    }
    return scan.step * static_cast<double>(rows - 1);
}

DelayProfile
FindDelayProfile(const BandScan& scan)
{
    constexpr Index OVERSAMPLING = 4;
    constexpr double LONGEST_ECHO = 3e-6;
    const Index rows = scan.excess.rows();
    const double delayStep = 1 / (scan.step * static_cast<double>(rows * OVERSAMPLING));
    const Index early = OVERSAMPLING * std::min<Index>(3, rows / 4); // The first path's own width
    const Index count =
        std::min(rows * OVERSAMPLING, 2 * early + static_cast<Index>(LONGEST_ECHO / delayStep));
    Eigen::MatrixXcd windowed = scan.excess;
    for (Index i = 0; i < rows; ++i)
    {
        windowed.row(i) *= Hann(i, rows);
    }
    DelayProfile profile;
    double total = 0;
    Eigen::RowVectorXcd kernel(rows);
    for (Index tap = -early; tap < count - early; ++tap)
    {
        const double delay = static_cast<double>(tap) * delayStep;
        const Complex turn = std::polar(1.0, 2 * PI * scan.step * delay);
        for (Index i = 0; i < rows; ++i)
        {
            kernel[i] = i == 0 ? 1 : kernel[i - 1] * turn;
        }
        profile.delays.push_back(scan.straightDelay + delay);
        total += profile.powers.emplace_back((kernel * windowed).squaredNorm());
    }
    for (double& power : profile.powers)
    {
        power = total > 0 ? power / total : 0;
    }
    return profile;
}

Eigen::MatrixXcd
FindSubcarrierCorrelation(Channel& channel,
                          const Position& a,
                          const Position& b,
                          const std::vector<double>& frequencies)
{
    Eigen::MatrixXcd responses = SampleSurroundings(channel, a, b, frequencies);
    for (Index i = 0; i < responses.rows(); ++i)
    {
        responses.row(i) *= ToResponse(1, a.GetDistance(b), frequencies[i]);
    }
    const double power = responses.squaredNorm() / static_cast<double>(responses.rows());
    return responses * responses.adjoint() / (power > 0 ? power : 1);
}

} // namespace mrfdpf
