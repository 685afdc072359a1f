#ifndef MR_FDPF_BASE_ROUNDING_H
#define MR_FDPF_BASE_ROUNDING_H

#include <cmath>

namespace mrfdpf
{

/// @return the nearest multiple of 1 / steps, and never a negative zero
inline double
Round(double value, double steps)
{
    return std::round(value * steps) / steps + 0.0;
}

} // namespace mrfdpf

#endif
