#ifndef MR_FDPF_STATISTICS_DELAY_STATISTICS_H
#define MR_FDPF_STATISTICS_DELAY_STATISTICS_H

#include "channel/channel.h"

namespace mrfdpf
{

/// Responses at evenly spaced frequencies, with the delay of the straight line taken out.
struct BandScan
{
    Eigen::MatrixXcd excess; ///< One row a frequency, one column a placement of the antennas
    double step{0};          ///< Hertz between rows
    double straightDelay{0}; ///< Seconds
};

/// @return frequencies across the set band, edges included; a single one is the centre
std::vector<double> SpreadOverBand(const Settings& settings, size_t points);

/// Scans one link finely enough for its delay statistics.
BandScan ScanLink(Channel& channel, const End& a, const End& b);

/// Scans links between places around both ends, so that the statistics do not fade.
BandScan ScanSurroundings(Channel& channel, const Position& a, const Position& b);

struct DelayMoments
{
    double mean{0};   ///< Seconds, never less than the straight line's
    double spread{0}; ///< Root mean square about the mean
};

/// Takes the moments from the response's derivative, so that no window widens them.
DelayMoments FindDelayMoments(const BandScan& scan);

/// @return the offset at which the correlation falls to `level`; the band's width if it never does
double FindCoherenceBandwidth(const BandScan& scan, double level = 0.5);

struct DelayProfile
{
    std::vector<double> delays; ///< Seconds
    std::vector<double> powers; ///< They sum to 1
};

/// Transforms under a Hann window, so each path is about 1.5 / bandwidth wide.
DelayProfile FindDelayProfile(const BandScan& scan);

/// Equation (8) over places around both ends. @return E[h h^H], over the mean of its diagonal
Eigen::MatrixXcd FindSubcarrierCorrelation(Channel& channel,
                                           const Position& a,
                                           const Position& b,
                                           const std::vector<double>& frequencies);

} // namespace mrfdpf

#endif
