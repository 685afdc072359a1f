#ifndef MR_FDPF_BASE_UNITS_H
#define MR_FDPF_BASE_UNITS_H

#include <cmath>
#include <optional>
#include <string>

namespace mrfdpf
{

inline double
ToDb(double power)
{
    return 10 * std::log10(power);
}

inline double
FromDb(double decibels)
{
    return std::pow(10, decibels / 10);
}

/// Reads "2.437e9", or with `unit` "hz" also "2.437 GHz". The prefixes are k, M, G, T, Ki, Mi, Gi.
std::optional<double> ParseQuantity(const std::string& text, const std::string& unit);

/// @return for example "2.437 GHz", to four digits
std::string FormatQuantity(double value, const std::string& unit);

} // namespace mrfdpf

#endif
