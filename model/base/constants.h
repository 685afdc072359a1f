#ifndef MR_FDPF_BASE_CONSTANTS_H
#define MR_FDPF_BASE_CONSTANTS_H

#include <complex>

namespace mrfdpf
{

using Complex = std::complex<double>;

constexpr double PI = 3.14159265358979323846;
constexpr double SPEED_OF_LIGHT = 299792458.0;
constexpr double VACUUM_PERMITTIVITY = 8.8541878128e-12;

} // namespace mrfdpf

#endif
