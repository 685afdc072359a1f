#include "channel-models.h"

#include "airwaves.h"
#include "base/units.h"

#include "ns3/boolean.h"
#include "ns3/channel-list.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/three-gpp-spectrum-propagation-loss-model.h"

#if MR_FDPF_HAS_WIFI
#include "ns3/yans-wifi-channel.h"
#endif

#include <utility>

namespace mrfdpf
{

using namespace ns3;

namespace
{

/// In older releases, its getters are not const.
SpectrumChannel*
AsSpectrumChannel(const ns3::Channel& channel)
{
    return dynamic_cast<SpectrumChannel*>(const_cast<ns3::Channel*>(&channel));
}

const MrFdpfChannelUser*
AsUser(const Ptr<Object>& model)
{
    return dynamic_cast<const MrFdpfChannelUser*>(PeekPointer(model));
}

void
AddScalarModel(const ns3::Channel& channel)
{
    const Ptr<Object> fading = FindFadingModel(channel);
    if (!fading || FindScalarModel(channel))
    {
        return;
    }
    BooleanValue isNormalized;
    fading->GetAttribute("Normalized", isNormalized);
    if (!isNormalized.Get())
    {
        const auto mean = CreateObject<MrFdpfPropagationLossModel>();
        mean->SetAttribute("Faded", BooleanValue(false));
        mean->ShareChannelModel(*AsUser(fading));
        AsSpectrumChannel(channel)->AddPropagationLossModel(mean);
    }
}

/// Radios in other bands are solved at their own frequency, so only one that fits none is a slip.
void
CheckFrequency(const ns3::Channel& channel, double frequency, const Radios& radios)
{
    constexpr double SAME_BAND = 0.15;
    Tuning other;
    for (const auto& radio : radios)
    {
        const Tuning band = radio->GetBand();
        if (band.Overlaps({frequency, 2 * SAME_BAND * frequency}))
        {
            return;
        }
        other = band && radio->GetChannel() == &channel ? band : other;
    }
    if (other)
    {
        NS_FATAL_ERROR("mr-fdpf: a radio is on "
                       << FormatQuantity(other.frequency, "Hz") << " but Frequency is "
                       << FormatQuantity(frequency, "Hz")
                       << "; leave Frequency out, and each signal's own is used");
    }
}

void
CheckChannels()
{
    WatchChannels();
    std::optional<Radios> radios;
    for (auto each = ChannelList::Begin(); each != ChannelList::End(); ++each)
    {
        AddScalarModel(**each);
        const Ptr<Object> fading = FindFadingModel(**each);
        const MrFdpfChannelUser* user =
            AsUser(fading ? fading : Ptr<Object>(FindScalarModel(**each)));
        const double frequency = user ? user->GetChannelModel()->GetSettings().frequency : 0;
        // Later on, the radios may all have left the band that they started in.
        if (frequency > 0 && Simulator::Now().IsZero())
        {
            if (!radios)
            {
                radios = ListAllRadios();
            }
            CheckFrequency(**each, frequency, *radios);
        }
    }
}

} // namespace

Ptr<PropagationLossModel>
GetScalarChain(const ns3::Channel& channel)
{
#if MR_FDPF_HAS_WIFI
    if (dynamic_cast<const YansWifiChannel*>(&channel))
    {
        // By name, the attribute would cost more than the answer.
        static const AttributeAccessor* const accessor = [] {
            TypeId::AttributeInformation attribute;
            YansWifiChannel::GetTypeId().LookupAttributeByName("PropagationLossModel", &attribute);
            return PeekPointer(attribute.accessor);
        }();
        PointerValue chain;
        accessor->Get(&channel, chain);
        return StaticCast<PropagationLossModel>(chain.GetObject());
    }
#endif
    SpectrumChannel* spectrum = AsSpectrumChannel(channel);
    return spectrum ? spectrum->GetPropagationLossModel() : nullptr;
}

bool
HasModel(const ns3::Channel& channel, const PropagationLossModel& model)
{
    Ptr<PropagationLossModel> each = GetScalarChain(channel);
    while (each && PeekPointer(each) != &model)
    {
        each = each->GetNext();
    }
    return PeekPointer(each) != nullptr;
}

bool
MayHaveModel(const ns3::Channel& channel, [[maybe_unused]] const MatrixBasedChannelModel& model)
{
    SpectrumChannel* spectrum = AsSpectrumChannel(channel);
#if MR_FDPF_SIGNALS_ARE_PARAMETERS
    const auto stock = DynamicCast<ThreeGppSpectrumPropagationLossModel>(
        spectrum ? spectrum->GetPhasedArraySpectrumPropagationLossModel() : nullptr);
    return stock && PeekPointer(stock->GetChannelModel()) == &model;
#else
    return spectrum != nullptr;
#endif
}

Ptr<MrFdpfPropagationLossModel>
FindScalarModel(const ns3::Channel& channel)
{
    Ptr<PropagationLossModel> each = GetScalarChain(channel);
    while (each && !DynamicCast<MrFdpfPropagationLossModel>(each))
    {
        each = each->GetNext();
    }
    return DynamicCast<MrFdpfPropagationLossModel>(each);
}

Ptr<Object>
FindFadingModel(const ns3::Channel& channel)
{
    SpectrumChannel* spectrum = AsSpectrumChannel(channel);
    Ptr<Object> first = spectrum ? spectrum->GetSpectrumPropagationLossModel() : nullptr;
#if MR_FDPF_SIGNALS_ARE_PARAMETERS
    if (spectrum && !first)
    {
        first = spectrum->GetPhasedArraySpectrumPropagationLossModel();
    }
#endif
    return AsUser(first) ? first : nullptr;
}

void
ScheduleChannelCheck()
{
    static bool isScheduled = false;
    if (!std::exchange(isScheduled, true))
    {
        Simulator::ScheduleDestroy(+[] { isScheduled = false; });
        Simulator::ScheduleNow(+[] {
            CheckChannels();
            isScheduled = false;
        });
    }
}

} // namespace mrfdpf
