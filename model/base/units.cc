#include "base/units.h"

#include "base/diagnostics.h"
#include "base/text.h"

#include <array>
#include <iomanip>
#include <map>

namespace mrfdpf
{

std::optional<double>
ParseQuantity(const std::string& text, const std::string& unit)
{
    const size_t split = text.find_last_of("0123456789.") + 1;
    const std::string suffix = NormalizeName(text.substr(split));
    const std::optional<double> number = ParseNumber(text.substr(0, split));
    if (!number || suffix.empty())
    {
        return number;
    }
    static const std::map<std::string, double> prefixes{{"", 1},
                                                        {"k", 1e3},
                                                        {"m", 1e6},
                                                        {"g", 1e9},
                                                        {"t", 1e12},
                                                        {"ki", 0x1p10},
                                                        {"mi", 0x1p20},
                                                        {"gi", 0x1p30}};
    for (const auto& [prefix, factor] : prefixes)
    {
        if (!unit.empty() && (suffix == prefix + unit || suffix == prefix))
        {
            // Rounding makes 2.437GHz the very number that 2.437e9 is.
            return factor == 1 ? *number : std::round(*number * factor);
        }
    }
    return std::nullopt;
}

std::string
FormatQuantity(double value, const std::string& unit)
{
    constexpr std::array PREFIXES{"", "k", "M", "G", "T", "P"};
    size_t prefix = 0;
    for (; std::abs(value) >= 1000 && prefix + 1 < PREFIXES.size(); ++prefix)
    {
        value /= 1000;
    }
    return Concat(std::setprecision(4), value, ' ', PREFIXES[prefix], unit);
}

} // namespace mrfdpf
