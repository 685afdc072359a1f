#ifndef MR_FDPF_SPECTRUM_CALL_H
#define MR_FDPF_SPECTRUM_CALL_H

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

} // namespace mrfdpf

#endif
