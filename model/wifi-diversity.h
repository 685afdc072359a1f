#ifndef MR_FDPF_WIFI_DIVERSITY_H
#define MR_FDPF_WIFI_DIVERSITY_H

#include "ns3/mobility-model.h"
#include "ns3/spectrum-signal-parameters.h"

namespace mrfdpf
{

/**
 * A Wi-Fi receiver multiplies its SNR by its antennas over the frame's streams.
 * @param signal may be null, for a frame of one stream
 * @return that factor; 1 if the receiver or the signal is not Wi-Fi
 */
double FindWifiDiversityGain(const ns3::SpectrumSignalParameters* signal,
                             const ns3::MobilityModel& receiver);

} // namespace mrfdpf

#endif
