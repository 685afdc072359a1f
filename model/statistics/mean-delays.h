#ifndef MR_FDPF_STATISTICS_MEAN_DELAYS_H
#define MR_FDPF_STATISTICS_MEAN_DELAYS_H

#include "channel/channel.h"

namespace mrfdpf
{

/// The mean delay of links' power across the set band of each channel.
class MeanDelays
{
  public:
    /// @return seconds
    double Get(const std::shared_ptr<Channel>& channel, const End& a, const End& b);

  private:
    std::map<std::weak_ptr<Channel>, LruCache<NumberKey<11>, double>, std::owner_less<>> m_delays;
};

} // namespace mrfdpf

#endif
