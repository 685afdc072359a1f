#ifndef MR_FDPF_CHANNEL_SPECTRUM_FILTER_H
#define MR_FDPF_CHANNEL_SPECTRUM_FILTER_H

#include "channel/bins.h"

namespace mrfdpf
{

/// How the elements of two arrays make one gain.
struct Combining
{
    enum class Kind
    {
        MAXIMUM_RATIO, ///< At the receiver; the transmitter splits its power equally
        EIGEN          ///< The strongest modes, one for each stream, with beams at both ends
    };

    Kind kind{Kind::MAXIMUM_RATIO};
    int streams{1};
};

Combining::Kind ParseCombining(const std::string& name);

/// Applies a channel to power spectral densities on one set of bins.
class SpectrumFilter
{
  public:
    SpectrumFilter(Channel& channel, const std::vector<Bin>& bins);

    /**
     * Multiplies each bin by its mean gain: faded where there is a signal, the local mean in the
     * skirts.
     * @param counted a gain that the simulator applies by itself, which is taken out
     */
    void Apply(double* density, const LinkQuery& query, Combining combining, double counted);

  private:
    const Eigen::ArrayXd& GetFadedGains(size_t run,
                                        const End& tx,
                                        const End& rx,
                                        Combining combining);

    Channel& m_channel;
    Bins m_bins;
    LruCache<NumberKey<11>, Eigen::ArrayXd> m_gains;
    Eigen::ArrayXd m_passingGains; ///< Of a moving link or a skirt, which are not kept
};

} // namespace mrfdpf

#endif
