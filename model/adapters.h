#ifndef MR_FDPF_ADAPTERS_H
#define MR_FDPF_ADAPTERS_H

#include "channel/link.h"

#include "ns3/fatal-error.h"
#include "ns3/mobility-model.h"
#include "ns3/spectrum-model.h"

namespace mrfdpf
{

/// Runs the solver's code, and turns its exceptions into ns-3's fatal errors.
template <typename Work>
auto
OrFatalError(const Work& work) -> decltype(work())
{
    try
    {
        return work();
    }
    catch (const std::bad_alloc&)
    {
        NS_FATAL_ERROR("mr-fdpf: the machine ran out of memory; lower MemoryLimit");
    }
    catch (const std::exception& error)
    {
        NS_FATAL_ERROR("mr-fdpf: " << error.what());
    }
}

inline Position
ToPosition(const ns3::Vector& vector)
{
    return {vector.x, vector.y, vector.z};
}

inline End
ToEnd(const ns3::MobilityModel& mobility)
{
    const ns3::Vector velocity = mobility.GetVelocity();
    return {ToPosition(mobility.GetPosition()),
            velocity.x != 0 || velocity.y != 0 || velocity.z != 0};
}

inline std::vector<double>
GetBinCentres(const ns3::SpectrumModel& model)
{
    std::vector<double> centres;
    for (auto band = model.Begin(); band != model.End(); ++band)
    {
        centres.push_back(band->fc);
    }
    return centres;
}

} // namespace mrfdpf

#endif
