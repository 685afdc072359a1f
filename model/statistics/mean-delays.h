#ifndef MR_FDPF_STATISTICS_MEAN_DELAYS_H
#define MR_FDPF_STATISTICS_MEAN_DELAYS_H

#include "channel/channel.h"

namespace mrfdpf
{

/// The mean delay of links' power across the set band, kept for as long as their channel stays.
class MeanDelays
{
  public:
    /// @return seconds
    double Get(const std::shared_ptr<Channel>& channel, const End& a, const End& b);

  private:
    std::shared_ptr<Channel> m_channel;
    LruCache<NumberKey<10>, double> m_delays{0};
};

} // namespace mrfdpf

#endif
