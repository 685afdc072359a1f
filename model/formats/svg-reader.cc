#include "formats/svg-syntax.h"
#include "formats/text-file.h"

#ifdef MR_FDPF_HAVE_PUGIXML
#include "base/text.h"

#include <boost/algorithm/string.hpp>
#include <pugixml.hpp>
#endif

namespace mrfdpf
{

#ifdef MR_FDPF_HAVE_PUGIXML

namespace
{

using Properties = std::map<std::string, std::string>;

std::vector<std::string>
Split(const std::string& text, const char* separators)
{
    std::vector<std::string> parts;
    boost::split(parts, text, boost::is_any_of(separators));
    std::transform(parts.begin(), parts.end(), parts.begin(), Trim);
    parts.erase(std::remove(parts.begin(), parts.end(), ""), parts.end());
    return parts;
}

void
AddDeclarations(const std::string& text, Properties& properties)
{
    for (const std::string& declaration : Split(text, ";"))
    {
        const std::vector<std::string> parts = Split(declaration, ":");
        if (parts.size() == 2)
        {
            properties[NormalizeName(parts[0])] = parts[1];
        }
    }
}

std::string
GetTag(const pugi::xml_node& node)
{
    const std::string name = NormalizeName(node.name());
    return name.substr(name.find(':') + 1);
}

/// @return a length in pixels, and whether its unit is a physical one
std::pair<double, bool>
ParseLength(const std::string& text)
{
    static const std::map<std::string, double> pixels{{"mm", 96 / 25.4},
                                                      {"cm", 96 / 2.54},
                                                      {"in", 96},
                                                      {"pt", 96 / 72.0},
                                                      {"pc", 16},
                                                      {"px", 1},
                                                      {"", 1}};
    const size_t split = text.find_last_of("0123456789.") + 1;
    const auto unit = pixels.find(NormalizeName(text.substr(split)));
    const double number = ParseNumber(text.substr(0, split)).value_or(NAN);
    return unit == pixels.end() ? std::pair<double, bool>(NAN, false)
                                : std::pair(number * unit->second, unit->second != 1);
}

/// pugixml reads no DTD and expands no entity, so nothing comes from outside the file.
class SvgReader
{
  public:
    explicit SvgReader(const std::string& path)
        : m_path(path)
    {
        const std::string text = ReadTextFile(path);
        for (size_t at = 0; (at = text.find('\n', at)) != std::string::npos; ++at)
        {
            m_lineEnds.push_back(static_cast<ptrdiff_t>(at));
        }
        const pugi::xml_parse_result result = m_document.load_buffer(text.data(),
                                                                     text.size(),
                                                                     pugi::parse_default,
                                                                     pugi::encoding_utf8);
        if (!result || GetTag(m_document.document_element()) != "svg")
        {
            Locate(result.offset)
                .Fail("this is not SVG: ", result ? "no svg element" : result.description());
        }
        m_document.find_node([this](const pugi::xml_node& node) {
            m_byId.try_emplace(std::string("#") + node.attribute("id").value(), node);
            if (GetTag(node) == "style")
            {
                AddStyleSheet(node.child_value());
            }
            return false;
        });
    }

    Drawing Read()
    {
        const pugi::xml_node root = m_document.document_element();
        const std::vector<double> view =
            ParseSvgNumbers(root.attribute("viewBox").value(), Locate(root.offset_debug()));
        const auto [width, physical] = ParseLength(root.attribute("width").value());
        constexpr double METRES_PER_PIXEL = 0.0254 / 96;
        const bool hasView = view.size() == 4 && view[2] > 0;
        m_drawing.metresPerUnit =
            physical && width > 0 ? METRES_PER_PIXEL * (hasView ? width / view[2] : 1) : 0;
        const double bottom =
            hasView ? view[1] + view[3] : ParseLength(root.attribute("height").value()).first;
        Visit(root,
              {Transform{{1, 0}, {0, -1}, {0, std::isfinite(bottom) ? bottom : 0}},
               {},
               {{"fill", "black"}}},
              0);
        return std::move(m_drawing);
    }

  private:
    struct Context
    {
        Transform transform;
        std::vector<std::string> names;
        Properties properties;
    };

    Location Locate(ptrdiff_t offset) const
    {
        return {
            m_path,
            1 + static_cast<int>(std::lower_bound(m_lineEnds.begin(), m_lineEnds.end(), offset) -
                                 m_lineEnds.begin())};
    }

    void AddStyleSheet(std::string sheet)
    {
        for (size_t open = 0; (open = sheet.find("/*", open)) != std::string::npos;)
        {
            sheet.erase(open, std::min(sheet.find("*/", open), sheet.size()) - open + 2);
        }
        for (const std::string& rule : Split(sheet, "}"))
        {
            const size_t open = std::min(rule.find('{'), rule.size() - 1);
            for (const std::string& selector : Split(rule.substr(0, open), ","))
            {
                AddDeclarations(rule.substr(open + 1), m_rules[selector]);
            }
        }
    }

    Context Enter(const pugi::xml_node& node, Context context, const Location& where) const
    {
        context.transform =
            context.transform * ParseSvgTransform(node.attribute("transform").value(), where);
        std::vector<std::string> own = Split(node.attribute("class").value(), " \t\n");
        Properties style;
        for (const char* name : {"stroke", "fill", "display"})
        {
            style[name] = node.attribute(name).value();
        }
        const auto apply = [&](const std::string& selector) {
            const auto rule = m_rules.find(selector);
            for (const auto& [name, value] : rule == m_rules.end() ? Properties() : rule->second)
            {
                style[name] = value;
            }
        };
        apply(GetTag(node));
        for (const std::string& name : own)
        {
            apply("." + name);
        }
        apply(std::string("#") + node.attribute("id").value());
        AddDeclarations(node.attribute("style").value(), style);
        for (const char* name : {"stroke", "fill", "display"})
        {
            if (!style[name].empty() && style[name] != "inherit")
            {
                context.properties[name] = style[name];
            }
        }
        for (const char* name : {"inkscape:label", "id"})
        {
            if (const pugi::xml_attribute attribute = node.attribute(name))
            {
                own.insert(own.begin(), attribute.value());
            }
        }
        constexpr size_t MOST_NAMES = 16; // Each stroke holds a copy
        context.names.insert(context.names.begin(), own.begin(), own.end());
        context.names.resize(std::min(context.names.size(), MOST_NAMES));
        return context;
    }

    static double GetLength(const pugi::xml_node& node, const char* name, const Location& where)
    {
        const pugi::xml_attribute attribute = node.attribute(name);
        const double length = attribute.empty() ? 0 : ParseLength(attribute.value()).first;
        if (!std::isfinite(length))
        {
            where.Fail(name,
                       " must be a number or an absolute length, not ",
                       Quote(attribute.value()));
        }
        return length;
    }

    static std::vector<std::vector<Point>> Trace(const pugi::xml_node& node, const Location& where)
    {
        const std::string tag = GetTag(node);
        const auto pair = [&](const char* x, const char* y) {
            return Point{GetLength(node, x, where), GetLength(node, y, where)};
        };
        std::vector<Point> points;
        if (tag == "path")
        {
            return ParseSvgPath(node.attribute("d").value(), where);
        }
        if (tag == "line")
        {
            points = {pair("x1", "y1"), pair("x2", "y2")};
        }
        else if (tag == "rect")
        {
            const Point low = pair("x", "y");
            const Point high = low + pair("width", "height");
            points = {low, {high.x, low.y}, high, {low.x, high.y}, low};
        }
        else if (tag == "circle" || tag == "ellipse")
        {
            const Point radii = tag == "circle" ? pair("r", "r") : pair("rx", "ry");
            points = TraceArc(0, 2 * PI);
            std::transform(points.begin(),
                           points.end(),
                           points.begin(),
                           Transform::Shift(pair("cx", "cy")) * Transform::Scale(radii.x, radii.y));
        }
        else if (tag == "polyline" || tag == "polygon")
        {
            const std::string list = Trim(node.attribute("points").value());
            return ParseSvgPath(list.empty() ? list : "M" + list + (tag == "polygon" ? "Z" : ""),
                                where);
        }
        return {points};
    }

    void Visit(const pugi::xml_node& node, const Context& outer, int depth, bool referenced = false)
    {
        const Location where = Locate(node.offset_debug());
        if (depth > MAX_NESTING)
        {
            where.Fail("groups and references nest deeper than the limit of ",
                       MAX_NESTING,
                       ", or one refers to itself");
        }
        if (++m_visits > MAX_DRAWING_POINTS / 4)
        {
            where.Fail("the drawing expands to more elements than the limit of ",
                       MAX_DRAWING_POINTS / 4);
        }
        Context context = Enter(node, outer, where);
        const std::string tag = GetTag(node);
        if (context.properties["display"] == "none")
        {
            return;
        }
        const bool group = tag == "g" || tag == "a" || tag == "switch" || tag == "svg" ||
                           (tag == "symbol" && referenced);
        if (group && depth > 0 && !node.attribute("viewBox").empty())
        {
            where.Fail(
                "an inner viewBox is not supported; unlink clones and ungroup inner svg elements");
        }
        if (tag == "use" || (tag == "svg" && depth > 0))
        {
            context.transform = context.transform * Transform::Shift({GetLength(node, "x", where),
                                                                      GetLength(node, "y", where)});
        }
        if (tag == "use")
        {
            const std::string target =
                node.attribute(node.attribute("href").empty() ? "xlink:href" : "href").value();
            if (target.size() > 1 && m_byId.count(target) > 0)
            {
                Visit(m_byId.at(target), context, depth + 1, true);
                return;
            }
            WarnOnce("reference in " + m_path,
                     Concat(where.Describe(),
                            ": ",
                            Quote(target),
                            " is not in this file, and is left out"));
        }
        for (pugi::xml_node child = node.first_child(); group && !child.empty();
             child = child.next_sibling())
        {
            Visit(child, context, depth + 1);
        }
        std::vector<std::string> colors;
        for (const char* paint : {"stroke", "fill"})
        {
            if (const std::optional<std::string> color = ParseColor(context.properties[paint]);
                color && colors.empty())
            {
                colors.push_back(*color);
            }
        }
        context.names.insert(context.names.end(), colors.begin(), colors.end());
        for (std::vector<Point>& points : Trace(node, where))
        {
            m_drawing.Add({context.names, std::move(points)}, context.transform, where);
        }
    }

    std::string m_path;
    std::vector<ptrdiff_t> m_lineEnds;
    pugi::xml_document m_document;
    std::map<std::string, pugi::xml_node> m_byId;
    std::map<std::string, Properties> m_rules;
    size_t m_visits{0};
    Drawing m_drawing;
};

} // namespace

Drawing
ReadSvg(const std::string& path)
{
    return SvgReader(path).Read();
}

#else

Drawing
ReadSvg(const std::string& path)
{
    Location{path}.Fail("this build cannot read SVG; install libpugixml-dev and build again");
}

#endif

} // namespace mrfdpf
