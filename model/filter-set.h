#ifndef MR_FDPF_FILTER_SET_H
#define MR_FDPF_FILTER_SET_H

#include "adapters.h"
#include "channel/bins.h"

namespace mrfdpf
{

/// A filter for each channel and SpectrumModel that a loss model meets.
template <typename Filter>
class FilterSet
{
  public:
    Filter& Get(const std::shared_ptr<Channel>& channel, const ns3::SpectrumModel& model)
    {
        const Key key{channel.get(), model.GetUid()};
        auto found = m_filters.find(key);
        if (found == m_filters.end() || found->second.channel.expired())
        {
            MakeRoom();
            std::vector<Bin> bins;
            for (auto band = model.Begin(); band != model.End(); ++band)
            {
                bins.push_back({band->fl, band->fc, band->fh});
            }
            found = m_filters.try_emplace(key, channel, bins).first;
        }
        return found->second.filter;
    }

  private:
    using Key = std::pair<const Channel*, ns3::SpectrumModelUid_t>;

    struct Entry
    {
        Entry(const std::shared_ptr<Channel>& own, const std::vector<Bin>& bins)
            : channel(own),
              filter(*own, bins)
        {
        }

        std::weak_ptr<Channel> channel; ///< Goes when the model's settings change
        Filter filter;
    };

    void MakeRoom()
    {
        constexpr size_t MOST_FILTERS = 256;
        const bool isFull = m_filters.size() >= MOST_FILTERS;
        for (auto each = m_filters.begin(); each != m_filters.end();)
        {
            each =
                isFull || each->second.channel.expired() ? m_filters.erase(each) : std::next(each);
        }
    }

    std::map<Key, Entry> m_filters;
};

} // namespace mrfdpf

#endif
