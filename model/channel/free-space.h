#ifndef MR_FDPF_CHANNEL_FREE_SPACE_H
#define MR_FDPF_CHANNEL_FREE_SPACE_H

#include "scene/geometry.h"

namespace mrfdpf
{

/// -300 dB, which stands for no signal and keeps decibels finite.
constexpr double LOWEST_GAIN = 1e-30;

/// @return Friis's amplitude, which stops at 1 where the formula would pass it
inline double
GetFreeAmplitude(double distance, double frequency)
{
    return 1 / std::max(1.0, 4 * PI * distance * frequency / SPEED_OF_LIGHT);
}

/// @return the power gain of a link with this excess of power over free space
inline double
ToGain(double excess, double distance, double frequency)
{
    const double free = GetFreeAmplitude(distance, frequency);
    return std::clamp(excess * free * free, LOWEST_GAIN, 1.0);
}

/// @return the amplitude of a link with this excess of amplitude over free space
inline Complex
ToResponse(Complex excess, double distance, double frequency)
{
    return std::polar(std::sqrt(ToGain(std::norm(excess), distance, frequency)),
                      std::arg(excess) - 2 * PI * distance * frequency / SPEED_OF_LIGHT);
}

} // namespace mrfdpf

#endif
