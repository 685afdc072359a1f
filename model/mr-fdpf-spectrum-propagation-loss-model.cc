#include "mr-fdpf-spectrum-propagation-loss-model.h"

#include "adapters.h"
#include "channel/spectrum-filter.h"

#include "ns3/boolean.h"
#include "ns3/spectrum-signal-parameters.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MrFdpfSpectrumPropagationLossModel);

TypeId
MrFdpfSpectrumPropagationLossModel::GetTypeId()
{
    static const TypeId tid = AddChannelAttributes(
        TypeId("ns3::MrFdpfSpectrumPropagationLossModel")
            .SetParent<SpectrumPropagationLossModel>()
            .SetGroupName("MrFdpf")
            .AddConstructor<MrFdpfSpectrumPropagationLossModel>()
            .AddAttribute("Normalized",
                          "Divide by the local mean, to pair with MrFdpfPropagationLossModel",
                          BooleanValue(false),
                          MakeBooleanAccessor(&MrFdpfSpectrumPropagationLossModel::m_normalized),
                          MakeBooleanChecker()));
    return tid;
}

void
MrFdpfSpectrumPropagationLossModel::DoDispose()
{
    m_filters.clear();
    SpectrumPropagationLossModel::DoDispose();
}

mrfdpf::SpectrumFilter&
MrFdpfSpectrumPropagationLossModel::GetFilter(const SpectrumModel& bins) const
{
    constexpr size_t MOST_FILTERS = 64;
    const std::shared_ptr<mrfdpf::Channel>& channel = GetChannelModel()->GetChannel();
    if (m_filtersOf.lock() != channel || m_filters.size() > MOST_FILTERS)
    {
        m_filters.clear();
        m_filtersOf = channel;
    }
    std::shared_ptr<mrfdpf::SpectrumFilter>& filter = m_filters[bins.GetUid()];
    if (!filter)
    {
        filter = std::make_shared<mrfdpf::SpectrumFilter>(channel, mrfdpf::GetBinCentres(bins));
    }
    return *filter;
}

Ptr<SpectrumValue>
MrFdpfSpectrumPropagationLossModel::DoCalcRxPowerSpectralDensity(Ptr<const Signal> signal,
                                                                 Ptr<const MobilityModel> a,
                                                                 Ptr<const MobilityModel> b) const
{
#if MR_FDPF_SIGNALS_ARE_PARAMETERS
    Ptr<SpectrumValue> received = Copy(signal->psd);
#else
    Ptr<SpectrumValue> received = Copy(signal);
#endif
    mrfdpf::OrFatalError([&] {
        GetFilter(*received->GetSpectrumModel())
            .Apply(&*received->ValuesBegin(), mrfdpf::ToEnd(*a), mrfdpf::ToEnd(*b), m_normalized);
    });
    return received;
}

} // namespace ns3
