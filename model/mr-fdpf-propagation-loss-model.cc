#include "mr-fdpf-propagation-loss-model.h"

#include "antenna-adapter.h"
#include "base/units.h"
#include "channel/channel.h"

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
        mrfdpf::Channel& channel = *GetChannelModel()->GetChannel();
        const mrfdpf::NodeEnds ends(mrfdpf::NodePlace(*a),
                                    mrfdpf::NodePlace(*b),
                                    channel.GetSettings().frequency,
                                    0);
        const double gain = m_faded ? std::norm(channel.GetPointResponse(ends.tx, ends.rx))
                                    : channel.GetMeanGain(ends.tx, ends.rx);
        return txPowerDbm + mrfdpf::ToDb(gain / ends.phyGain);
    });
}

int64_t
MrFdpfPropagationLossModel::DoAssignStreams(int64_t /* stream */)
{
    return 0;
}

} // namespace ns3
