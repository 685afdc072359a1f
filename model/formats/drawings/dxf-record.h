#ifndef MR_FDPF_FORMATS_DRAWINGS_DXF_RECORD_H
#define MR_FDPF_FORMATS_DRAWINGS_DXF_RECORD_H

#include "formats/shapes/drawing.h"

#include <array>

namespace mrfdpf
{

/// The groups of one DXF entity, for the few that dxflib passes over.
struct DxfRecord
{
    std::string type;
    Location where;
    std::vector<std::pair<int, std::string>> groups;

    std::string GetText(int code) const;
    double GetNumber(int code, double fallback = 0) const;

    Position GetPosition(int code) const
    {
        return {GetNumber(code), GetNumber(code + 10), GetNumber(code + 20)};
    }

    bool HasFlag(int bit) const;

    /// @return the frame that a planar entity's normal gives, by the arbitrary axis rule
    SpaceMap GetFrame(double elevation) const;

    /// Refuses a value that is not of its code's type, or that is a count past the limit.
    void Add(int code, const std::string& value);
};

/// A point of a polyline, with the step that starts there.
struct DxfVertex
{
    Position at;
    double bulge{0};
    std::array<double, 2> widths{};
};

std::vector<DxfVertex> ListLightVertices(const DxfRecord& polyline);

/// @return the parallel lines of a multiline
std::vector<std::vector<Position>> TraceMultiline(const DxfRecord& multiline);

/**
 * dxflib takes any line for a code, and loses its place at a blank or a long one.
 * @param lines is set to the line that each pair starts on
 */
std::string CleanDxf(const std::string& path, const std::string& text, std::vector<int>& lines);

/// @return a name or a text without its escapes and formatting
std::string ToPlainText(std::string text, bool hasFormatting);

} // namespace mrfdpf

#endif
