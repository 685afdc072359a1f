#include "wifi-diversity.h"

#include "ns3/node.h"
#include "ns3/spectrum-channel.h"
#include "ns3/spectrum-phy.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-ppdu.h"
#include "ns3/wifi-spectrum-signal-parameters.h"

namespace mrfdpf
{

using namespace ns3;

double
FindWifiDiversityGain(const SpectrumSignalParameters* signal, const MobilityModel& receiver)
{
    const auto* frame = dynamic_cast<const WifiSpectrumSignalParameters*>(signal);
    const Ptr<Node> node = receiver.GetObject<Node>();
    if (!node || (signal && !frame))
    {
        return 1;
    }
    const Ptr<NetDevice> sender = frame && frame->txPhy ? frame->txPhy->GetDevice() : nullptr;
    const double streams = frame && frame->ppdu ? frame->ppdu->GetTxVector().GetNssMax() : 1;
    for (uint32_t i = 0; i < node->GetNDevices(); ++i)
    {
        const auto device = DynamicCast<WifiNetDevice>(node->GetDevice(i));
        if (device && (!sender || sender->GetChannel() == device->GetChannel()))
        {
            return std::max(1.0, device->GetPhy()->GetNumberOfAntennas() / streams);
        }
    }
    return 1;
}

} // namespace mrfdpf
