#include "formats/walls/stated-lengths.h"

#include "base/text.h"
#include "formats/walls/shape-walls.h"

#include <boost/algorithm/string/replace.hpp>
#include <regex>
#include <set>

namespace mrfdpf
{
namespace
{

constexpr double INCH = 0.0254;
constexpr size_t MOST_TEXTS = 2000;

/// @return in lower case, with plain marks for feet and inches; nothing for a long text
std::string
Simplify(const std::string& text)
{
    constexpr size_t LONGEST_TEXT = 120;
    std::string plain = text.size() > LONGEST_TEXT ? "" : NormalizeName(text);
    for (const auto& [from, to] : {std::pair{"_", " "},
                                   {"’", "'"},
                                   {"′", "'"},
                                   {"”", "\""},
                                   {"″", "\""},
                                   {"''", "\""},
                                   {",", "."}})
    {
        boost::replace_all(plain, from, to);
    }
    return plain;
}

double
ToNumber(const std::ssub_match& match, double fallback = 0)
{
    return ParseNumber(match.str()).value_or(fallback);
}

/// @return the value, and whether it is in metres
std::optional<std::pair<double, bool>>
ParseLength(const std::string& text)
{
    static const std::regex decimal(R"((\d+(?:\.\d+)?) ?(mm|cm|m|ft|in|"|)\.?)");
    static const std::regex imperial(R"((\d+(?:\.\d+)?)' *(\d+(?:\.\d+)?)?(?: +(\d+)/(\d+))? ?"?)");
    static const std::map<std::string, double> metres{{"mm", 0.001},
                                                      {"cm", 0.01},
                                                      {"m", 1},
                                                      {"ft", 12 * INCH},
                                                      {"in", INCH},
                                                      {"\"", INCH},
                                                      {"", 1}};
    const std::string plain = Simplify(text);
    std::smatch parts;
    if (std::regex_match(plain, parts, decimal))
    {
        return std::pair(ToNumber(parts[1]) * metres.at(parts[2]), parts[2].length() > 0);
    }
    if (std::regex_match(plain, parts, imperial))
    {
        return std::pair((12 * ToNumber(parts[1]) + ToNumber(parts[2]) +
                          ToNumber(parts[3]) / ToNumber(parts[4], 1)) *
                             INCH,
                         true);
    }
    return std::nullopt;
}

/// @return the length of the line that a text stands on, between the nearest ticks; or 0
double
MeasureUnder(const Label& label, const PieceIndex& lines)
{
    const double height = label.along.GetLength();
    const Segment writing{label.at, label.at + label.along};
    std::optional<Segment> nearest;
    double distance = 1.6 * height;
    for (const size_t near : lines.FindNear(writing, distance))
    {
        const Segment& line = lines[near].line;
        const double own = (line.FindNearest(label.at) - label.at).GetLength();
        if (own < distance && line.GetLength() > 2 * height && AreParallel(line, writing))
        {
            distance = own;
            nearest = line;
        }
    }
    if (!nearest)
    {
        return 0;
    }
    const double at = Project({label.at, label.at}, *nearest).first;
    Span span{0, nearest->GetLength()};
    for (const size_t near : lines.FindNear(*nearest, 0))
    {
        const Segment& tick = lines[near].line;
        if (std::abs(tick.GetDirection().Dot(nearest->GetDirection())) < 0.01 &&
            tick.Crosses(*nearest))
        {
            const double place = Project(tick, *nearest).first;
            span = place < at ? Span{std::max(span.first, place), span.second}
                              : Span{span.first, std::min(span.second, place)};
        }
    }
    return span.second - span.first;
}

/// @return the median of the largest set of nearly equal values, and their count
std::pair<double, size_t>
FindAgreement(std::vector<double> values, double spread)
{
    std::sort(values.begin(), values.end());
    std::pair<double, size_t> best{0, 0};
    for (size_t low = 0, high = 0; low < values.size(); ++low)
    {
        while (high < values.size() && values[high] <= spread * values[low])
        {
            ++high;
        }
        best = high - low > best.second ? std::pair(values[(low + high) / 2], high - low) : best;
    }
    return best;
}

/// @return the square metres in "12.5 m²", "mq=12.5", "135 sq ft" or "3.2 m x 4 m"
std::optional<double>
ParseArea(const std::string& text)
{
    static const std::regex after(
        R"((\d+(?:\.\d+)?) ?(m2|m²|㎡|mq|qm|sq\.? ?m|sq\.? ?ft|ft²|sf)(?![a-z]))");
    static const std::regex before(R"(mq ?[=.:]? ?(\d+(?:\.\d+)?))");
    static const std::regex sides(
        R"((\d[\d.'" ]*(?:[cm]?m)?) ?(?:x|×) ?(\d[\d.'" ]*(?:[cm]?m)?)$)");
    const std::string plain =
        text.find_first_of("0123456789") == std::string::npos ? "" : Simplify(text);
    std::smatch parts;
    if (std::regex_search(plain, parts, after) || std::regex_search(plain, parts, before))
    {
        return ToNumber(parts[1]) *
               (parts[2].str().find('f') == std::string::npos ? 1 : 144 * INCH * INCH);
    }
    const auto first =
        std::regex_search(plain, parts, sides) ? ParseLength(parts[1]) : std::nullopt;
    const auto second = first ? ParseLength(parts[2]) : std::nullopt;
    return second && first->second && second->second ? std::optional(first->first * second->first)
                                                     : std::nullopt;
}

/// @return the distance to the first long line, as most of some parallel rays find it
double
LookAhead(const Label& label, const Point& direction, const std::vector<Segment>& lines)
{
    std::array<double, 5> distances{};
    for (int ray = 0; ray < 5; ++ray)
    {
        const Point from =
            label.at + direction.TurnLeft() * ((ray - 2) * 1.5 * label.along.GetLength());
        distances[ray] = INFINITY;
        for (const Segment& line : lines)
        {
            const double before = direction.Cross(line.from - from);
            const double after = direction.Cross(line.to - from);
            const double ahead =
                (before > 0) != (after > 0)
                    ? direction.Dot(line.from +
                                    (line.to - line.from) * (before / (before - after)) - from)
                    : 0;
            distances[ray] = ahead > 0 && line.GetLength() > 2 * label.along.GetLength()
                                 ? std::min(distances[ray], ahead)
                                 : distances[ray];
        }
    }
    std::sort(distances.begin(), distances.end());
    return distances[2];
}

/// Takes each labelled room for a box. Those that are not disagree, and are outvoted.
std::optional<Dimensioning>
MeasureRooms(const Drawing& drawing)
{
    constexpr size_t MOST_ROOMS = 60;
    constexpr double SPREAD = 0.04;
    std::vector<Segment> lines;
    std::vector<double> scales;
    for (size_t i = 0;
         i < std::min(drawing.labels.size(), 10 * MOST_TEXTS) && scales.size() < MOST_ROOMS;
         ++i)
    {
        const Label& label = drawing.labels[i];
        if (const double area = ParseArea(label.text).value_or(0);
            area > 1 && label.along.GetLength() > 0 && label.measured == 0)
        {
            lines = lines.empty() ? ListSegments(drawing.shapes) : std::move(lines);
            const auto span = [&](const Point& direction) {
                return LookAhead(label, direction, lines) + LookAhead(label, direction * -1, lines);
            };
            const Point along = label.along * (1 / label.along.GetLength());
            scales.push_back(std::sqrt(area / (span(along) * span(along.TurnLeft()))));
        }
    }
    const auto [scale, count] = FindAgreement(scales, 1 + SPREAD);
    return scale > 0 && count >= 2 && 2 * count > scales.size()
               ? std::optional(Dimensioning{scale, true, count, SPREAD})
               : std::nullopt;
}

} // namespace

std::optional<Dimensioning>
FindDimensioning(const Drawing& drawing)
{

    std::optional<PieceIndex> lines;
    std::map<std::pair<bool, bool>, std::vector<double>> ratios; // By: is a dimension, is in metres
    std::map<std::pair<bool, bool>, std::set<double>> values;
    size_t tried = 0;
    for (const Label& label : drawing.labels)
    {
        const auto length = tried < MOST_TEXTS ? ParseLength(label.text) : std::nullopt;
        if (!length || !(length->first > 0) || !(label.measured + label.along.GetLength() > 0))
        {
            continue;
        }
        ++tried;
        if (label.measured == 0 && !lines)
        {
            lines.emplace(ListSegments(drawing.shapes));
        }
        const double ratio =
            length->first / (label.measured > 0 ? label.measured : MeasureUnder(label, *lines));
        if (ratio > 0 && std::isfinite(ratio))
        {
            ratios[{label.measured > 0, length->second}].push_back(ratio);
            values[{label.measured > 0, length->second}].insert(length->first);
        }
    }
    // Room numbers stand beside lines too, so bare texts must agree widely.
    for (auto entry = ratios.rbegin(); entry != ratios.rend(); ++entry)
    {
        const auto [isDimension, isInMetres] = entry->first;
        const auto [ratio, count] = FindAgreement(entry->second, 1.02);
        const size_t fewest = isDimension ? 1 : isInMetres ? 2 : 3;
        const std::set<double>& stated = values[entry->first];
        if (count >= fewest && (count >= 8 ? 3 : 2) * count > entry->second.size() &&
            (isDimension || isInMetres || *stated.rbegin() > 1.5 * *stated.begin()))
        {
            return Dimensioning{ratio, isInMetres, count};
        }
    }
    return MeasureRooms(drawing);
}

std::optional<double>
ParsePaperScale(const std::string& text)
{
    static const std::regex imperial(
        R"((\d+)(?:/(\d+))? ?(?:"|in\.?|inch) ?(?:=|to) ?(\d+) ?(?:'|ft|foot|feet))");
    static const std::regex ratio(R"((?:^|[^\d./:]|\D:)1 ?[:/] ?(\d{1,4})(?![\d:/."]))");
    const std::string plain = Simplify(text);
    std::smatch parts;
    double scale = 0;
    if (std::regex_search(plain, parts, imperial))
    {
        scale = 12 * ToNumber(parts[3]) * ToNumber(parts[2], 1) / ToNumber(parts[1]);
    }
    else if (std::regex_search(plain, parts, ratio))
    {
        scale = ToNumber(parts[1]);
    }
    return scale > 0 && std::isfinite(scale) ? std::optional(scale) : std::nullopt;
}

std::vector<double>
FindPaperScales(const Drawing& drawing)
{
    constexpr double FINEST = 20; // Under this it is a detail, a slope or a page number
    std::set<double> scales;
    for (const Label& label : drawing.labels)
    {
        const bool mayState = label.text.find_first_of(":/=") != std::string::npos;
        if (const double scale = mayState ? ParsePaperScale(label.text).value_or(0) : 0;
            scale >= FINEST)
        {
            scales.insert(scale);
        }
    }
    return {scales.begin(), scales.end()};
}

} // namespace mrfdpf
