#ifndef MR_FDPF_STATISTICS_TAPS_H
#define MR_FDPF_STATISTICS_TAPS_H

#include "statistics/probes.h"

namespace mrfdpf
{

/**
 * A channel as a delay line: H(f) is the sum of h exp(-j 2 pi f delay) over the taps, across the
 * set band. The delays depend on the two places alone, so that all arrays there share them.
 */
class Taps
{
  public:
    Taps(Channel& channel, size_t most);

    /// @return seconds, evenly spaced. A band has ripples before a path too, so some may be
    /// negative
    std::vector<double> ListDelays(const End& tx, const End& rx);

    /// @return a row for each tap, and a column for each pair of elements, those of `tx` fastest
    Eigen::MatrixXcd GetAmplitudes(const End& tx, const End& rx);

    /// @return for each tap, the mean directions of its power
    std::vector<Bearings> FindBearings(const End& tx, const End& rx);

  private:
    /// One number of taps.
    struct Line
    {
        Eigen::VectorXd lateness;  ///< Seconds after the straight line
        Eigen::MatrixXcd spectra;  ///< Of each tap, at the frequencies
        Eigen::MatrixXcd fromBand; ///< Gives the taps that fit best

        /// @return the share of the samples' power that the taps miss
        double FindMisfit(const Eigen::MatrixXcd& samples) const;
    };

    const Line& GetLine(size_t count);
    const Line& ChooseLine(const End& tx, const End& rx);
    NumberKey<7> MakeKey(const End& tx, const End& rx) const;

    Channel& m_channel;
    size_t m_most;
    std::vector<double> m_frequencies;
    std::shared_ptr<const Antenna> m_probe;
    std::map<size_t, Line> m_lines;
    LruCache<NumberKey<7>, size_t> m_counts;
    LruCache<NumberKey<7>, std::vector<Bearings>> m_bearings;
};

} // namespace mrfdpf

#endif
