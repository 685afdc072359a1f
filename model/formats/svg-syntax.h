#ifndef MR_FDPF_FORMATS_SVG_SYNTAX_H
#define MR_FDPF_FORMATS_SVG_SYNTAX_H

#include "formats/drawing.h"

namespace mrfdpf
{

// The small languages inside SVG's attributes.

std::vector<double> ParseSvgNumbers(const std::string& text, const Location& where);

Transform ParseSvgTransform(const std::string& text, const Location& where);

/// @return a line through points for each subpath
std::vector<std::vector<Point>> ParseSvgPath(const std::string& text, const Location& where);

/// @return "#rrggbb" for a CSS colour in hex, rgb() or a basic name; or nothing
std::optional<std::string> ParseColor(const std::string& text);

} // namespace mrfdpf

#endif
