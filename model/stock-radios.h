#ifndef MR_FDPF_STOCK_RADIOS_H
#define MR_FDPF_STOCK_RADIOS_H

#include "radio.h"

namespace mrfdpf
{

// What ns-3's own Wi-Fi and LTE tell of their PHYs. Without those modules, no device is either.

/// @return whether the device is Wi-Fi. A multi-link one has a radio for each link
bool AddWifiRadios(const ns3::Ptr<ns3::NetDevice>& device, Radios& radios);

/// @return the spatial streams of a Wi-Fi frame, and 1 for any other signal
int CountWifiStreams(const ns3::MrFdpfSignal& signal);

/// @return 2 for an LTE user whose transmission mode has ns-3 model two antennas, and else 1
double CountLteAntennas(const ns3::Ptr<ns3::NetDevice>& device);

} // namespace mrfdpf

#endif
