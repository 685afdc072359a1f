#ifndef MR_FDPF_FILTER_SET_H
#define MR_FDPF_FILTER_SET_H

#include "adapters.h"
#include "channel/channel.h"

namespace mrfdpf
{

/// A filter for each SpectrumModel that a loss model meets, for as long as its channel stays.
template <typename Filter>
class FilterSet
{
  public:
    Filter& Get(const std::shared_ptr<Channel>& channel, const ns3::SpectrumModel& bins)
    {
        constexpr size_t MOST_FILTERS = 64;
        if (m_channel != channel || m_filters.size() > MOST_FILTERS)
        {
            m_filters.clear();
            m_channel = channel;
        }
        auto found = m_filters.find(bins.GetUid());
        if (found == m_filters.end())
        {
            std::vector<double> centres;
            for (auto band = bins.Begin(); band != bins.End(); ++band)
            {
                centres.push_back(band->fc);
            }
            found = m_filters.try_emplace(bins.GetUid(), channel, centres).first;
        }
        return found->second;
    }

  private:
    std::shared_ptr<Channel> m_channel;
    std::map<ns3::SpectrumModelUid_t, Filter> m_filters;
};

} // namespace mrfdpf

#endif
