#ifndef MR_FDPF_FORMATS_SHAPES_COLORS_H
#define MR_FDPF_FORMATS_SHAPES_COLORS_H

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>

namespace mrfdpf
{

using Rgb = std::array<uint8_t, 3>;

/// @return a CSS colour in hex, rgb() or by name; or nothing
std::optional<Rgb> ParseColor(const std::string& text);

/// @return "#rrggbb"
std::string FormatColor(const Rgb& color);

/// @return whether it is a colour, as of rooms and signs, and no grey
inline bool
IsVivid(const Rgb& color)
{
    constexpr int WIDEST_GREY = 20;
    return std::max({color[0], color[1], color[2]}) - std::min({color[0], color[1], color[2]}) >
           WIDEST_GREY;
}

/// @return from 0 for black to 1 for white
inline double
GetBrightness(const Rgb& color)
{
    return (color[0] + color[1] + color[2]) / (3 * 255.0);
}

} // namespace mrfdpf

#endif
