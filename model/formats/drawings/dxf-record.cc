#include "formats/drawings/dxf-record.h"

#include "base/text.h"
#include "formats/drawings/readers.h"
#include "formats/files/text-file.h"

#include <boost/algorithm/string.hpp>
#include <boost/locale/encoding_utf.hpp>

namespace mrfdpf
{
namespace
{

double
ToDxfNumber(std::string text)
{
    std::replace(text.begin(), text.end(), ',', '.'); // Some exporters follow the locale
    return ParseNumber(text).value_or(NAN);
}

} // namespace

std::string
DxfRecord::GetText(int code) const
{
    const auto found = std::find_if(groups.begin(), groups.end(), [code](const auto& group) {
        return group.first == code;
    });
    return found == groups.end() ? "" : found->second;
}

double
DxfRecord::GetNumber(int code, double fallback) const
{
    const double number = ToDxfNumber(GetText(code));
    return std::isfinite(number) ? number : fallback;
}

bool
DxfRecord::HasFlag(int bit) const
{
    return std::fmod(std::floor(GetNumber(70) / bit), 2) == 1;
}

SpaceMap
DxfRecord::GetFrame(double elevation) const
{
    const Position normal = ToUnit({GetNumber(210), GetNumber(220), GetNumber(230, 1)});
    const bool isLevel = std::max(std::abs(normal.x), std::abs(normal.y)) < 1.0 / 64;
    return SpaceMap::Frame(normal * elevation,
                           normal,
                           Cross(isLevel ? Position{0, 1, 0} : Position{0, 0, 1}, normal));
}

void
DxfRecord::Add(int code, const std::string& value)
{
    constexpr auto SHAPES = " LINE LWPOLYLINE POLYLINE VERTEX ARC CIRCLE ELLIPSE SPLINE INSERT "
                            "BLOCK HATCH SOLID TRACE 3DFACE MLINE ";
    const bool isNumber = (code >= 10 && code < 100) || (code >= 210 && code < 240);
    const double number = isNumber && !value.empty() ? ToDxfNumber(value) : 0;
    if (!std::isfinite(number) && IsAmong(type, SHAPES))
    {
        where.Fail("the entity that starts here has ",
                   Quote(value),
                   " where a finite number belongs");
    }
    const bool isCount = (type == "LWPOLYLINE" && code == 90) ||
                         (type == "SPLINE" && code >= 72 && code <= 74) ||
                         (type == "LEADER" && code == 76);
    if (isCount && !(number >= 0 && number <= MAX_DRAWING_POINTS))
    {
        where.Fail("the entity that starts here has more points than the limit of ",
                   MAX_DRAWING_POINTS);
    }
    if (code < 310 || code == 420) // The others hold nothing that is drawn
    {
        groups.emplace_back(code, value);
    }
}

std::vector<DxfVertex>
ListLightVertices(const DxfRecord& polyline)
{
    const double width = polyline.GetNumber(43);
    std::vector<DxfVertex> vertices;
    for (const auto& [code, text] : polyline.groups)
    {
        const double value = text.empty() ? 0 : ToDxfNumber(text);
        if (code == 10)
        {
            vertices.push_back({{value, 0, 0}, 0, {width, width}});
        }
        else if (!vertices.empty() && (code == 20 || code == 42))
        {
            (code == 20 ? vertices.back().at.y : vertices.back().bulge) = value;
        }
        else if (!vertices.empty() && (code == 40 || code == 41) && width == 0)
        {
            vertices.back().widths[code - 40] = value;
        }
    }
    return vertices;
}

std::vector<std::vector<Position>>
TraceMultiline(const DxfRecord& multiline)
{
    constexpr int CLOSED = 2;
    std::vector<std::vector<Position>> lines;
    Position vertex;
    Position miter;
    size_t element = 0;
    bool isOffsetNext = false;
    for (const auto& [code, text] : multiline.groups)
    {
        if (code > 10 && code < 40 && (code % 10 == 1 || code % 10 == 3))
        {
            (code % 10 == 1 ? vertex : miter)[code / 10 - 1] = ToDxfNumber(text);
            element = 0;
        }
        else if (code == 41 && isOffsetNext)
        {
            lines.resize(std::max(lines.size(), element + 1));
            lines[element++].push_back(vertex + miter * ToDxfNumber(text));
        }
        isOffsetNext = code == 74;
    }
    for (std::vector<Position>& line : lines)
    {
        if (std::fmod(std::floor(multiline.GetNumber(71) / CLOSED), 2) == 1)
        {
            line.push_back(Position(line.front()));
        }
    }
    return lines;
}

std::string
CleanDxf(const std::string& path, const std::string& text, std::vector<int>& lines)
{
    constexpr size_t LONGEST_VALUE = 1000;
    std::istringstream stream(text);
    std::string clean;
    std::string lastType;
    Location where{path, 1};
    for (std::string code, value; lastType != "EOF" && std::getline(stream, code); where.line += 2)
    {
        if (Trim(code).empty())
        {
            --where.line;
            continue;
        }
        const double number = ParseNumber(code).value_or(NAN);
        if (!(std::abs(number) < 1e4) || number != std::round(number))
        {
            where.Fail("expected a DXF group code, not ", Quote(code));
        }
        std::getline(stream, value);
        value = Trim(value.substr(0, LONGEST_VALUE));
        if (number == 0 || number == 9)
        {
            lastType = value = boost::to_upper_copy(value);
        }
        if (number >= 0 && number < 999)
        {
            clean.append(std::to_string(static_cast<int>(number)))
                .append("\n")
                .append(value)
                .append("\n");
            lines.push_back(where.line);
        }
    }
    if (lastType != "EOF" && lastType != "ENDSEC")
    {
        where.Fail("the DXF ends early; it may be cut short");
    }
    return clean;
}

std::string
ToPlainText(std::string text, bool hasFormatting)
{
    constexpr size_t ESCAPE = 7; // Releases before 2007 write other scripts as \U+5899
    for (size_t at = 0; (at = text.find("\\U+", at)) != std::string::npos; ++at)
    {
        const std::string digits = text.substr(at + 3, 4);
        if (digits.size() == 4 &&
            digits.find_first_not_of("0123456789abcdefABCDEF") == std::string::npos)
        {
            const std::u32string letter(1, static_cast<char32_t>(std::stoul(digits, nullptr, 16)));
            text.replace(at, ESCAPE, boost::locale::conv::utf_to_utf<char>(letter));
        }
    }
    for (size_t at = 0;
         hasFormatting && (at = text.find_first_of("\\{}", at)) != std::string::npos;)
    {
        const char code = text[at] == '\\' && at + 1 < text.size() ? text[at + 1] : '{';
        const size_t end = std::strchr("ACFfHQTWpc", code)
                               ? std::min(text.find(';', at), text.size())
                           : text[at] == '\\' ? at + 1
                                              : at;
        text.replace(at, end + 1 - at, std::strchr("PS~", code) ? " " : "");
    }
    return hasFormatting ? boost::erase_all_copy(text, ";") : text;
}

std::string
DecodeDxf(const std::string& path, const std::string& bytes)
{
    const size_t name = bytes.find("ANSI_", std::min(bytes.find("$DWGCODEPAGE"), bytes.size()));
    const std::string rest = name == std::string::npos ? "" : bytes.substr(name + 5, 4);
    return DecodeText(bytes,
                      path,
                      rest.empty() ? ""
                                   : "CP" + rest.substr(0, rest.find_first_not_of("0123456789")));
}

} // namespace mrfdpf
