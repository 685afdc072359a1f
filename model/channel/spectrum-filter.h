#ifndef MR_FDPF_CHANNEL_SPECTRUM_FILTER_H
#define MR_FDPF_CHANNEL_SPECTRUM_FILTER_H

#include "channel/channel.h"

namespace mrfdpf
{

/// How the elements of two arrays make one gain.
enum class Combining
{
    MAXIMUM_RATIO, ///< At the receiver; the transmitter splits its power equally
    EIGEN          ///< The strongest mode, with beams at both ends
};

Combining ParseCombining(const std::string& name);

/// Applies a channel to power spectral densities on one set of bins.
class SpectrumFilter
{
  public:
    /// @param frequencies the bins' centres
    SpectrumFilter(std::shared_ptr<Channel> channel, const std::vector<double>& frequencies);

    /**
     * Multiplies each bin by its gain: faded where there is a signal, the local mean in the skirts.
     * @param counted a gain that the simulator applies by itself, which is taken out
     */
    void Apply(double* density, const LinkQuery& query, Combining combining, double counted);

  private:
    const Eigen::ArrayXd& GetFadedGains(size_t run,
                                        const End& tx,
                                        const End& rx,
                                        Combining combining);

    std::shared_ptr<Channel> m_channel;
    std::vector<double> m_frequencies;
    std::vector<BinRun> m_runs;
    LruCache<NumberKey<10>, Eigen::ArrayXd> m_gains;
    Eigen::ArrayXd m_passingGains; ///< Of a moving link, which will not be asked for again
};

} // namespace mrfdpf

#endif
