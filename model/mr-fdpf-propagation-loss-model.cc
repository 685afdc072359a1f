#include "mr-fdpf-propagation-loss-model.h"

#include "adapters.h"
#include "channel/channel.h"
#include "channel/units.h"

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
    if (!m_faded)
    {
        return txPowerDbm + GetChannelModel()->GetMeanGainDb(a->GetPosition(), b->GetPosition());
    }
    const mrfdpf::Complex response = mrfdpf::OrFatalError([&] {
        return GetChannelModel()->GetChannel()->GetPointResponse(mrfdpf::ToEnd(*a),
                                                                 mrfdpf::ToEnd(*b));
    });
    return txPowerDbm + mrfdpf::ToDb(std::norm(response));
}

int64_t
MrFdpfPropagationLossModel::DoAssignStreams(int64_t /* stream */)
{
    return 0;
}

} // namespace ns3
