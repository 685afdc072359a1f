#include "mr-fdpf-propagation-delay-model.h"

#include "adapters.h"
#include "airwaves.h"
#include "statistics/mean-delays.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MrFdpfPropagationDelayModel);

MrFdpfPropagationDelayModel::MrFdpfPropagationDelayModel()
    : m_delays(std::make_shared<mrfdpf::MeanDelays>())
{
}

TypeId
MrFdpfPropagationDelayModel::GetTypeId()
{
    static const TypeId tid =
        AddChannelAttributes(TypeId("ns3::MrFdpfPropagationDelayModel")
                                 .SetParent<PropagationDelayModel>()
                                 .SetGroupName("MrFdpf")
                                 .AddConstructor<MrFdpfPropagationDelayModel>());
    return tid;
}

Time
MrFdpfPropagationDelayModel::GetDelay(Ptr<MobilityModel> a, Ptr<MobilityModel> b) const
{
    return Seconds(mrfdpf::OrFatalError([&] {
        const mrfdpf::Tuning tuning = mrfdpf::FindTransmission(*a, *b, nullptr).tuning;
        return m_delays->Get(GetChannelModel()->GetChannelFor(tuning.frequency, tuning.bandwidth),
                             mrfdpf::ToEnd(*a),
                             mrfdpf::ToEnd(*b));
    }));
}

int64_t
MrFdpfPropagationDelayModel::DoAssignStreams(int64_t /* stream */)
{
    return 0;
}

} // namespace ns3
