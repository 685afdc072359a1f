#include "base/text.h"

#include <array>
#include <boost/algorithm/string/replace.hpp>
#include <charconv>
#include <cmath>

namespace mrfdpf
{

using namespace std::string_view_literals;

bool
StartsWith(std::string_view text, std::string_view start)
{
    return text.substr(0, start.size()) == start;
}

std::string
Trim(const std::string& text)
{
    constexpr std::array SPACES{" "sv, "\t"sv, "\n"sv, "\u00A0"sv, "\u202F"sv, "\u200B"sv};
    std::string_view rest = text;
    for (size_t before = 0; before != rest.size();)
    {
        before = rest.size();
        for (const std::string_view space : SPACES)
        {
            rest.remove_prefix(StartsWith(rest, space) ? space.size() : 0);
            if (rest.size() >= space.size() && rest.substr(rest.size() - space.size()) == space)
            {
                rest.remove_suffix(space.size());
            }
        }
    }
    return std::string(rest);
}

std::string
NormalizeName(const std::string& name)
{
    std::string normal = boost::replace_all_copy(Trim(name), "\u00A0", " ");
    for (char& letter : normal)
    {
        if (letter >= 'A' && letter <= 'Z')
        {
            letter = static_cast<char>(letter - 'A' + 'a');
        }
        else if (letter == ' ' || letter == '-')
        {
            letter = '_';
        }
    }
    return normal;
}

std::optional<double>
ParseNumber(const std::string& text)
{
    std::string plain = Trim(text);
    boost::replace_all(plain, "\u2212", "-");
    const size_t first = StartsWith(plain, "+") && !StartsWith(plain, "+-") ? 1 : 0;
    const char* end = plain.data() + plain.size();
    double value = 0;
    const auto result = std::from_chars(plain.data() + first, end, value);
    return result.ec == std::errc() && result.ptr == end ? std::optional(value) : std::nullopt;
}

std::string
FormatExactly(double value)
{
    std::array<char, 40> text{};
    char* end = text.data() + text.size();
    const bool whole = value == std::round(value) && std::abs(value) < 1e18;
    return {text.data(),
            whole ? std::to_chars(text.data(), end, value, std::chars_format::fixed).ptr
                  : std::to_chars(text.data(), end, value).ptr};
}

} // namespace mrfdpf
