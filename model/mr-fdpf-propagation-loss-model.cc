#include "mr-fdpf-propagation-loss-model.h"

#include "base/units.h"
#include "channel/channel.h"
#include "counted-gain.h"

#include "ns3/boolean.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MrFdpfPropagationLossModel);

TypeId
MrFdpfPropagationLossModel::GetTypeId()
{
    static const TypeId tid = AddChannelAttributes(
        TypeId("ns3::MrFdpfPropagationLossModel")
            .SetParent<PropagationLossModel>()
            .SetGroupName("MrFdpf")
            .AddConstructor<MrFdpfPropagationLossModel>()
            .AddAttribute("Faded",
                          "Give the faded gain at the two points, in place of the local mean",
                          BooleanValue(false),
                          MakeBooleanAccessor(&MrFdpfPropagationLossModel::m_faded),
                          MakeBooleanChecker()));
    return tid;
}

double
MrFdpfPropagationLossModel::DoCalcRxPower(double txPowerDbm,
                                          Ptr<MobilityModel> a,
                                          Ptr<MobilityModel> b) const
{
    return mrfdpf::OrFatalError([&] {
        const mrfdpf::Transmission signal = mrfdpf::FindTransmission(*a, *b, this);
        if (!signal.tuning && GetChannelModel()->GetSettings().frequency == 0)
        {
            mrfdpf::CheckSenderIsKnown(*a);
        }
        mrfdpf::Channel& channel =
            *GetChannelModel()->GetChannelFor(signal.tuning.frequency, signal.tuning.bandwidth);
        const mrfdpf::NodePlace from(*a);
        const mrfdpf::NodePlace to(*b);
        const auto findGain = [&](const mrfdpf::End& tx, const mrfdpf::End& rx) {
            return m_faded ? std::norm(channel.GetPointResponse(tx, rx))
                           : channel.GetMeanGain(tx, rx);
        };
        // Most links have no antennas, and copying their ends would show in a query's time.
        if (!from.antenna && !to.antenna)
        {
            return txPowerDbm + mrfdpf::ToDb(findGain(from.end, to.end));
        }
        const auto [tx, rx] = MakeEnds(from, to, channel.GetSettings().frequency);
        return txPowerDbm + mrfdpf::ToDb(findGain(tx, rx) / FindCountedPatterns(from, to, signal));
    });
}

int64_t
MrFdpfPropagationLossModel::DoAssignStreams(int64_t /* stream */)
{
    return 0;
}

} // namespace ns3
