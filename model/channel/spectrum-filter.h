#ifndef MR_FDPF_CHANNEL_SPECTRUM_FILTER_H
#define MR_FDPF_CHANNEL_SPECTRUM_FILTER_H

#include "channel/channel.h"

namespace mrfdpf
{

/// Applies a channel to power spectral densities on one set of bins.
class SpectrumFilter
{
  public:
    /// @param frequencies the bins' centres
    SpectrumFilter(std::shared_ptr<Channel> channel, const std::vector<double>& frequencies);

    /**
     * Multiplies each bin by its gain: the faded one where there is a signal, and the local mean in
     * the skirts. @param normalized whether to divide by the local mean at the set frequency
     */
    void Apply(double* density, const End& a, const End& b, bool normalized);

  private:
    const Eigen::ArrayXd& GetFadedGains(size_t run, const End& a, const End& b);

    std::shared_ptr<Channel> m_channel;
    std::vector<double> m_frequencies;
    std::vector<BinRun> m_runs;
    LruCache<NumberKey<7>, Eigen::ArrayXd> m_gains;
    Eigen::ArrayXd m_passingGains; ///< Of a moving link, which will not be asked for again
};

} // namespace mrfdpf

#endif
