#include "stock-radios.h"

#if MR_FDPF_HAS_WIFI
#include "ns3/simulator.h"
#include "ns3/spectrum-wifi-phy.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-ppdu.h"
#include "ns3/wifi-spectrum-signal-parameters.h"
#endif

#if MR_FDPF_HAS_LTE
#include "ns3/double.h"
#include "ns3/lte-common.h"
#include "ns3/lte-enb-net-device.h"
#include "ns3/lte-enb-rrc.h"
#include "ns3/lte-ue-net-device.h"
#include "ns3/lte-ue-phy.h"
#include "ns3/lte-ue-rrc.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#endif

namespace mrfdpf
{

using namespace ns3;

#if MR_FDPF_HAS_WIFI

namespace
{

class WifiRadio : public Radio
{
  public:
    explicit WifiRadio(const Ptr<WifiPhy>& phy)
        : m_phy(phy)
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
        return IsTuned() ? PeekPointer(m_phy->GetChannel()) : nullptr;
    }

    Tuning GetBand() const override
    {
        return IsTuned() ? Tuning{1e6 * m_phy->GetFrequency(), 1e6 * m_phy->GetChannelWidth()}
                         : Tuning{};
    }

    Tuning GetCarrier() const override
    {
        return GetBand();
    }

    Ptr<AntennaModel> GetAntenna() const override
    {
        const auto phy = DynamicCast<SpectrumWifiPhy>(m_phy);
        return phy ? GetPhyAntenna(*phy) : nullptr;
    }

    double CountOwnAntennas() const override
    {
        return m_phy->GetNumberOfAntennas();
    }

    bool IsWifi() const override
    {
        return true;
    }

    Time GetEndOfFrame() const override
    {
        return m_phy->IsStateTx() ? Simulator::Now() + m_phy->GetDelayUntilIdle() : Time(0);
    }

  private:
    bool IsTuned() const
    {
        return m_phy->GetOperatingChannel().IsSet();
    }

    Ptr<WifiPhy> m_phy;
};

} // namespace

bool
AddWifiRadios(const Ptr<NetDevice>& device, Radios& radios)
{
    const auto wifi = DynamicCast<WifiNetDevice>(device);
    if (!wifi)
    {
        return false;
    }
#if MR_FDPF_WIFI_HAS_LINKS
    const std::vector<Ptr<WifiPhy>>& phys = wifi->GetPhys();
#else
    const std::vector phys{wifi->GetPhy()};
#endif
    for (const Ptr<WifiPhy>& phy : phys)
    {
        if (phy)
        {
            radios.push_back(std::make_shared<WifiRadio>(phy));
        }
    }
    return true;
}

#else

bool
AddWifiRadios(const Ptr<NetDevice>& /* device */, Radios& /* radios */)
{
    return false;
}

#endif

int
CountWifiStreams([[maybe_unused]] const MrFdpfSignal& signal)
{
#if MR_FDPF_HAS_WIFI && MR_FDPF_SIGNALS_ARE_PARAMETERS
    const auto* frame = dynamic_cast<const WifiSpectrumSignalParameters*>(&signal);
    if (frame && frame->ppdu)
    {
        return frame->ppdu->GetTxVector().GetNssMax();
    }
#endif
    return 1;
}

#if MR_FDPF_HAS_LTE

namespace
{

/// A user's PHY keeps its mode to itself, so its cell is asked. @return from 0, for mode 1
uint8_t
FindTransmissionMode(const LteUeRrc& user)
{
    if (user.GetState() < LteUeRrc::CONNECTED_NORMALLY)
    {
        return 0;
    }
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNDevices(); ++i)
        {
            const auto cell = DynamicCast<LteEnbNetDevice>((*node)->GetDevice(i));
            if (cell && cell->HasCellId(user.GetCellId()) &&
                cell->GetRrc()->HasUeManager(user.GetRnti()))
            {
                return cell->GetRrc()
                    ->GetUeManager(user.GetRnti())
                    ->GetRadioResourceConfigForHandoverPreparationInfo()
                    .physicalConfigDedicated.antennaInfo.transmissionMode;
            }
        }
    }
    return 0;
}

/// The attribute has no getter, so this reads its default.
double
FindModeGainDb(uint8_t mode)
{
    TypeId::AttributeInformation attribute;
    LteUePhy::GetTypeId().LookupAttributeByName("TxMode" + std::to_string(mode + 1) + "Gain",
                                                &attribute);
    return DynamicCast<const DoubleValue>(attribute.initialValue)->Get();
}

} // namespace

double
CountLteAntennas(const Ptr<NetDevice>& device)
{
    const auto user = DynamicCast<LteUeNetDevice>(device);
    const uint8_t mode = user ? FindTransmissionMode(*user->GetRrc()) : 0;
    const bool modelsTwo = mode > 0 && (TransmissionModesLayers::TxMode2LayerNum(mode) > 1 ||
                                        FindModeGainDb(mode) != 0);
    return modelsTwo ? 2 : 1;
}

#else

double
CountLteAntennas(const Ptr<NetDevice>& /* device */)
{
    return 1;
}

#endif

} // namespace mrfdpf
