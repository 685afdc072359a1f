#include "mr-fdpf-spectrum-propagation-loss-model.h"

#include "channel/spectrum-filter.h"
#include "spectrum-call.h"
#include "stock-radios.h"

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
        if (std::all_of(received->ConstValuesBegin(), received->ConstValuesEnd(), [](double value) {
                return value == 0;
            }))
        {
            return;
        }
        mrfdpf::SpectrumCall call(*this, m_normalized, *signal, *a, *b);
        auto [tx, rx] =
            MakeEnds(call.from, call.to, call.channel->GetSettings().frequency, m_antennas);
        // A scalar model has taken the PHYs' patterns out already.
        double counted =
            call.scalarEnds ? 1 : FindCountedPatterns(call.from, call.to, call.transmission);
        if (rx.CountElements() > 1)
        {
            counted *= FindCountedElements(call.to, call.transmission);
        }
        const mrfdpf::Combining combining{mrfdpf::ParseCombining(m_combining),
                                          tx.CountElements() > 1 ? mrfdpf::CountWifiStreams(*signal)
                                                                 : 1};
        m_filters->Get(call.channel, *received->GetSpectrumModel())
            .Apply(&*received->ValuesBegin(),
                   {std::move(tx), std::move(rx), std::move(call.scalarEnds)},
                   combining,
                   counted);
    });
    return received;
}

} // namespace ns3
