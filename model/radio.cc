#include "radio.h"

#include "stock-radios.h"

#include "ns3/node.h"
#include "ns3/object-ptr-container.h"
#include "ns3/pointer.h"

#include <algorithm>

namespace mrfdpf
{

namespace
{

using namespace ns3;

constexpr double WIDEST_STEP = 20e6;

Ptr<PhasedArrayModel>
FindArray([[maybe_unused]] const SpectrumPhy& phy)
{
#if MR_FDPF_PHY_HAS_GET_ANTENNA
    return DynamicCast<PhasedArrayModel>(phy.GetAntenna());
#else
    return nullptr;
#endif
}

/// The bins of LTE and 5G are one carrier. Those of 802.15.4 or an analyser span a whole band.
bool
IsOneCarrier(const Tuning& extent, const SpectrumPhy* phy)
{
    return (phy && FindArray(*phy)) || extent.bandwidth <= WIDEST_STEP;
}

class SpectrumRadio : public Radio
{
  public:
    SpectrumRadio(const Ptr<const SpectrumPhy>& phy, const ns3::Channel* channel)
        : m_phy(phy),
          m_channel(channel)
    {
    }

    Ptr<NetDevice> GetDevice() const override
    {
        return m_phy->GetDevice();
    }

    Ptr<MobilityModel> GetMobility() const override
    {
        return m_phy->GetMobility();
    }

    const ns3::Channel* GetChannel() const override
    {
        return m_channel || !GetDevice() ? m_channel : PeekPointer(GetDevice()->GetChannel());
    }

    Tuning GetBand() const override
    {
        const Ptr<const SpectrumModel> bins = m_phy->GetRxSpectrumModel();
        return bins ? FindExtent(*bins) : Tuning{};
    }

    Tuning GetCarrier() const override
    {
        return IsOneCarrier(GetBand(), PeekPointer(m_phy)) ? GetBand() : Tuning{};
    }

    Ptr<AntennaModel> GetAntenna() const override
    {
        return GetPhyAntenna(*m_phy);
    }

    Ptr<PhasedArrayModel> GetArray() const override
    {
        return FindArray(*m_phy);
    }

    double CountOwnAntennas() const override
    {
        return CountLteAntennas(GetDevice());
    }

  private:
    Ptr<const SpectrumPhy> m_phy;
    const ns3::Channel* m_channel;
};

/// Devices share no interface for their PHYs, but each offers them through its attributes.
void
AddSpectrumRadios(const Ptr<Object>& owner, int depth, Radios& radios)
{
    if (const auto phy = DynamicCast<SpectrumPhy>(owner))
    {
        radios.push_back(MakeRadio(phy, nullptr));
        return;
    }
    if (!owner || depth == 0)
    {
        return;
    }
    for (TypeId type = owner->GetInstanceTypeId(); type.HasParent(); type = type.GetParent())
    {
        for (size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const TypeId::AttributeInformation attribute = type.GetAttribute(i);
            const bool leadsToPhy = attribute.name.find("Phy") != std::string::npos ||
                                    attribute.name.find("Map") != std::string::npos;
            if (!leadsToPhy || !attribute.accessor->HasGetter())
            {
                continue;
            }
            PointerValue one;
            ObjectPtrContainerValue many;
            if (attribute.accessor->Get(PeekPointer(owner), one))
            {
                AddSpectrumRadios(one.GetObject(), depth - 1, radios);
            }
            else if (attribute.accessor->Get(PeekPointer(owner), many))
            {
                std::for_each(many.Begin(), many.End(), [&](const auto& entry) {
                    AddSpectrumRadios(entry.second, depth - 1, radios);
                });
            }
        }
    }
}

} // namespace

Tuning
FindExtent(const SpectrumModel& bins)
{
    constexpr double ROUNDING = 1e3;
    if (bins.GetNumBands() == 0)
    {
        return {};
    }
    const BandInfo& first = *bins.Begin();
    const BandInfo& last = *std::prev(bins.End());
    const double low = std::min(first.fl, first.fc);
    const double high = std::max(last.fh, last.fc);
    return {std::round((low + high) / 2 / ROUNDING) * ROUNDING,
            std::max(std::round((high - low) / ROUNDING) * ROUNDING, NARROWEST_EXTENT)};
}

Tuning
FindTuning(const SpectrumValue& density, const SpectrumPhy* sender)
{
    const Tuning extent = FindExtent(*density.GetSpectrumModel());
    if (IsOneCarrier(extent, sender))
    {
        return extent;
    }
    double power = 0;
    double moment = 0;
    auto bin = density.ConstBandsBegin();
    for (auto value = density.ConstValuesBegin(); value != density.ConstValuesEnd(); ++value, ++bin)
    {
        power += *value * (bin->fh - bin->fl);
        moment += *value * (bin->fh - bin->fl) * bin->fc;
    }
    const double middle = power > 0 ? moment / power : extent.frequency;
    // A local mean is then taken within 1 % of the signal's frequency.
    double step = WIDEST_STEP;
    while (step > 0.02 * middle && step > 1e4)
    {
        step /= 2;
    }
    return {(std::floor(middle / step) + 0.5) * step, step};
}

std::shared_ptr<const Radio>
MakeRadio(const Ptr<const SpectrumPhy>& phy, const ns3::Channel* channel)
{
    return std::make_shared<SpectrumRadio>(phy, channel);
}

Radios
ListRadios(const Node& node)
{
    constexpr int DEEPEST = 3; // A carrier, its PHY, and that one's spectrum PHY
    Radios radios;
    for (uint32_t i = 0; i < node.GetNDevices(); ++i)
    {
        if (!AddWifiRadios(node.GetDevice(i), radios))
        {
            AddSpectrumRadios(node.GetDevice(i), DEEPEST, radios);
        }
    }
    return radios;
}

} // namespace mrfdpf
