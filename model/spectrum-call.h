#ifndef MR_FDPF_SPECTRUM_CALL_H
#define MR_FDPF_SPECTRUM_CALL_H

#include "adapters.h"
#include "channel/bins.h"
#include "channel/channel.h"
#include "counted-gain.h"
#include "mr-fdpf-channel-user.h"

namespace mrfdpf
{

/// What the spectrum and the phased-array model both make of a call.
struct SpectrumCall
{
    /// @param isNormalized the model's attribute
    template <typename Model>
    SpectrumCall(const Model& model,
                 bool isNormalized,
                 const ns3::MrFdpfSignal& signal,
                 const ns3::MobilityModel& a,
                 const ns3::MobilityModel& b)
        : transmission(FindTransmission(a, b, signal, model)),
          from(a),
          to(b)
    {
        const ns3::MrFdpfChannelModel& own = *model.GetChannelModel();
        const Tuning tuning = transmission.tuning || own.GetSettings().frequency > 0
                                  ? transmission.tuning
                                  : FindTuning(GetDensity(signal), nullptr);
        channel = own.GetChannelFor(tuning.frequency, tuning.bandwidth);
        if (isNormalized || transmission.normalized == &model)
        {
            scalarEnds = MakeEnds(from, to, channel->GetSettings().frequency);
        }
    }

    Transmission transmission;
    NodePlace from;
    NodePlace to;
    std::shared_ptr<Channel> channel;
    std::optional<std::pair<End, End>> scalarEnds; ///< If a scalar model has applied its gain
};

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
