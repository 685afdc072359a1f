#ifndef MR_FDPF_BASE_TEXT_H
#define MR_FDPF_BASE_TEXT_H

#include <optional>
#include <string>
#include <string_view>

namespace mrfdpf
{

bool StartsWith(std::string_view text, std::string_view start);

/// @return the text without spaces at its ends, no-break spaces included
std::string Trim(const std::string& text);

/// @return the form in which names are compared: trimmed, lower case, with _ for space and -
std::string NormalizeName(const std::string& name);

/// @return the value of a number with a decimal point, which may be infinite or NaN
std::optional<double> ParseNumber(const std::string& text);

/// @return the shortest text that reads back as exactly this number
std::string FormatExactly(double value);

} // namespace mrfdpf

#endif
