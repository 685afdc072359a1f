#include "mr-fdpf-spectrum-propagation-loss-model.h"

#include "antenna-adapter.h"
#include "channel/spectrum-filter.h"
#include "filter-set.h"
#include "wifi-diversity.h"

#include "ns3/boolean.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MrFdpfSpectrumPropagationLossModel);

MrFdpfSpectrumPropagationLossModel::MrFdpfSpectrumPropagationLossModel()
    : m_filters(std::make_shared<mrfdpf::FilterSet<mrfdpf::SpectrumFilter>>())
{
}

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
                          MakeBooleanChecker())
            .AddAttribute("Antennas",
                          "Elements at each node, half a wavelength apart along y, unless its "
                          "MrFdpfNodeAntenna says otherwise",
                          UintegerValue(1),
                          MakeUintegerAccessor(&MrFdpfSpectrumPropagationLossModel::m_antennas),
                          MakeUintegerChecker<uint32_t>(1, 256))
            .AddAttribute("Combining",
                          "maximum-ratio, at the receiver with the power split at the transmitter, "
                          "or eigen, with beams at both ends",
                          StringValue("maximum-ratio"),
                          MakeStringAccessor(&MrFdpfSpectrumPropagationLossModel::m_combining),
                          MakeStringChecker()));
    return tid;
}

Ptr<SpectrumValue>
MrFdpfSpectrumPropagationLossModel::DoCalcRxPowerSpectralDensity(Ptr<const MrFdpfSignal> signal,
                                                                 Ptr<const MobilityModel> a,
                                                                 Ptr<const MobilityModel> b) const
{
    Ptr<SpectrumValue> received = mrfdpf::GetDensity(*signal).Copy();
    mrfdpf::OrFatalError([&] {
        const std::shared_ptr<mrfdpf::Channel>& channel = GetChannelModel()->GetChannel();
        if (std::all_of(received->ConstValuesBegin(), received->ConstValuesEnd(), [](double value) {
                return value == 0;
            }))
        {
            return;
        }
        const double frequency = channel->GetSettings().frequency;
        const mrfdpf::NodePlace from(*a);
        const mrfdpf::NodePlace to(*b);
        mrfdpf::NodeEnds ends(from, to, frequency, m_antennas);
        double counted =
            m_normalized ? 1 : ends.phyGain; // The scalar model took the PHYs' gain out
        if (ends.rx.CountElements() > 1)
        {
#if MR_FDPF_SIGNALS_ARE_PARAMETERS
            counted *= mrfdpf::FindWifiDiversityGain(PeekPointer(signal), *b);
#else
            counted *= mrfdpf::FindWifiDiversityGain(nullptr, *b);
#endif
        }
        mrfdpf::LinkQuery query{std::move(ends.tx), std::move(ends.rx), {}};
        if (m_normalized)
        {
            query.scalarEnds = MakeScalarEnds(from, to, frequency);
        }
        m_filters->Get(channel, *received->GetSpectrumModel())
            .Apply(&*received->ValuesBegin(), query, mrfdpf::ParseCombining(m_combining), counted);
    });
    return received;
}

} // namespace ns3
