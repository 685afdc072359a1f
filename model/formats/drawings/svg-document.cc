#include "formats/drawings/svg-document.h"

#if defined(MR_FDPF_HAVE_PUGIXML)

#include "base/text.h"

namespace mrfdpf
{
namespace
{

constexpr double FIRST_NUMBER = 10; // Of a miter limit that numbers a `use`

/// @return a length in pixels, and whether its unit is a physical one
std::pair<double, bool>
ParseSvgLength(const std::string& text)
{
    static const std::map<std::string, double> pixels{{"mm", 96 / 25.4},
                                                      {"cm", 96 / 2.54},
                                                      {"m", 96 / 0.0254},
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

void
SetAttribute(pugi::xml_node node, const char* name, const std::string& value)
{
    (node.attribute(name) ? node.attribute(name) : node.append_attribute(name))
        .set_value(value.c_str());
}

void
AddStyle(const pugi::xml_node& node, const std::string& style)
{
    SetAttribute(node, "style", Concat(node.attribute("style").value(), ';', style));
}

/// @return the nearest value of an attribute or a declaration, as a number
double
FindInherited(pugi::xml_node node, const std::string& name, double fallback)
{
    for (; !node.empty(); node = node.parent())
    {
        const std::string style = node.attribute("style").value();
        const size_t at = style.find(name + ":");
        const std::string text =
            at == std::string::npos
                ? node.attribute(name.c_str()).value()
                : style.substr(at + name.size() + 1, style.find(';', at) - at - name.size() - 1);
        if (const double value = ParseSvgLength(Trim(text)).first; std::isfinite(value))
        {
            return value;
        }
    }
    return fallback;
}

/// Adds the names of an element and of its ancestors, up to the last.
void
AddNames(pugi::xml_node node, const pugi::xml_node& last, Style& style)
{
    constexpr size_t MOST_NAMES = 16; // Each style holds a copy
    for (bool isOwn = true; !node.empty() && style.names.size() < MOST_NAMES;
         node = node == last ? pugi::xml_node() : node.parent(), isOwn = false)
    {
        const std::string label = node.attribute("inkscape:label").value();
        const std::string id = node.attribute("id").value();
        std::vector<std::string> own{id, label};
        std::istringstream classes(node.attribute("class").value());
        for (std::string name; classes >> name;)
        {
            own.push_back(name);
        }
        // Editors number every group, and those ids say nothing of what belongs together.
        const bool isChosen =
            !isOwn && node.parent().parent() && id.find_first_of("0123456789") == std::string::npos;
        style.layer = !style.layer.empty()       ? style.layer
                      : own.size() > 2           ? own[2]
                      : !isOwn && !label.empty() ? label
                      : isChosen                 ? id
                                                 : "";
        std::copy_if(own.begin(),
                     own.end(),
                     std::back_inserter(style.names),
                     [](const std::string& name) { return !name.empty(); });
        if (node.parent().parent())
        {
            own.insert(own.end(),
                       {node.attribute("data-name").value(), node.child("title").child_value()});
            std::copy_if(own.begin(),
                         own.end(),
                         std::back_inserter(style.hints),
                         [](const std::string& name) { return !name.empty(); });
        }
    }
}

} // namespace

SvgDocument::SvgDocument(const std::string& path, const std::string& text)
    : m_xml(path, text, "svg", "SVG"),
      m_hasScreenPens(text.find("non-scaling-stroke") != std::string::npos)
{
    constexpr double METRES_PER_PIXEL = 0.0254 / 96;
    pugi::xml_node root = m_xml.GetRoot();
    root.find_node([this](const pugi::xml_node& node) {
        m_byId.try_emplace(std::string("#") + node.attribute("id").value(), node);
        return false;
    });
    Check(root, 0);
    std::string box = root.attribute("viewBox").value();
    std::replace(box.begin(), box.end(), ',', ' ');
    Point corner;
    Point size;
    const bool hasView = std::istringstream(box) >> corner.x >> corner.y >> size.x >> size.y &&
                         size.x > 0 && size.y > 0;
    const auto [width, isWidthPhysical] = ParseSvgLength(root.attribute("width").value());
    const auto [height, isHeightPhysical] = ParseSvgLength(root.attribute("height").value());
    size = hasView ? size : Point{width, height};
    m_page = size.x > 0 && size.y > 0 && std::isfinite(size.x + size.y)
                 ? std::optional(
                       Rectangle{hasView ? corner : Point(), (hasView ? corner : Point()) + size})
                 : std::nullopt;
    const Point pixels = hasView ? Point{width / size.x, height / size.y} : Point{1, 1};
    const std::string fit = root.attribute("preserveAspectRatio").value();
    const double chosen = fit.find("slice") == std::string::npos ? std::fmin(pixels.x, pixels.y)
                                                                 : std::fmax(pixels.x, pixels.y);
    m_metresPerUnit = (isWidthPhysical || isHeightPhysical) && chosen > 0 && std::isfinite(chosen)
                          ? chosen * METRES_PER_PIXEL
                          : 0;
    m_stretch =
        Trim(fit) == "none" && pixels.x > 0 && pixels.y > 0 && std::isfinite(pixels.x + pixels.y)
            ? pixels * (1 / chosen)
            : Point{1, 1};
    for (const char* name : {"viewBox", "width", "height", "preserveAspectRatio", "x", "y"})
    {
        root.remove_attribute(name);
    }
    if (m_page)
    {
        SetAttribute(root,
                     "viewBox",
                     Concat(FormatExactly(m_page->low.x),
                            ' ',
                            FormatExactly(m_page->low.y),
                            ' ',
                            FormatExactly(size.x),
                            ' ',
                            FormatExactly(size.y)));
    }
    for (const auto& [name, space] :
         {std::pair{"xmlns", "2000/svg"}, {"xmlns:xlink", "1999/xlink"}})
    {
        SetAttribute(root, name, std::string("http://www.w3.org/") + space);
    }
    for (const char* editor : {"xmlns:inkscape", "xmlns:sodipodi"})
    {
        SetAttribute(root, editor, editor); // Hand-written files use them undeclared
    }
}

pugi::xml_node
SvgDocument::FindTarget(const pugi::xml_node& use) const
{
    const std::string link =
        use.attribute(use.attribute("href").empty() ? "xlink:href" : "href").value();
    const auto found = m_byId.find(link);
    return link.size() > 1 && found != m_byId.end() ? found->second : pugi::xml_node();
}

void
SvgDocument::Check(const pugi::xml_node& node, int depth)
{
    const Location where = m_xml.Locate(node);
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
    const std::string tag = GetTag(node);
    // A viewer takes a bad number for 0, which would move a wall in silence.
    for (const char* name : {"x", "y", "x1", "y1", "x2", "y2", "cx", "cy", "r", "width", "height"})
    {
        const std::string value = Trim(node.attribute(name).value());
        if (IsAmong(tag, " line rect circle ellipse ") && !value.empty() && value != "auto" &&
            !ParseNumber(value.substr(0, value.find_last_of("0123456789") + 1)))
        {
            where.Fail(name, " must be a number or a length, not ", Quote(value));
        }
    }
    if (tag == "mask")
    {
        skipped.Add("mask", "not applied, so what it hides is read");
    }
    const pugi::xml_node target = tag == "use" ? FindTarget(node) : pugi::xml_node();
    if (!target.empty())
    {
        Check(target, depth + 1);
    }
    else if (IsAmong(tag, " use image include "))
    {
        const std::string link =
            node.attribute(node.attribute("href").empty() ? "xlink:href" : "href").value();
        skipped.Add(StartsWith(link, "data:") ? "image" : link,
                    tag == "image" ? "an image: give it as a plan of its own" : "not in this file");
        pugi::xml_node(node).set_name("desc"); // So that the renderer never sees the link
    }
    for (const pugi::xml_node& child : node.children())
    {
        if (child.type() == pugi::node_element)
        {
            Check(child, depth + 1);
        }
    }
}

std::string
SvgDocument::Print() const
{
    std::ostringstream text;
    m_xml.GetRoot().print(text, "", pugi::format_raw);
    return text.str();
}

void
SvgDocument::Number()
{
    Number(m_xml.GetRoot(), false);
}

void
SvgDocument::Number(pugi::xml_node node, bool isDefinition)
{
    const std::string tag = GetTag(node);
    const size_t number = m_numbered.size();
    m_numbered.push_back(node);
    // Inherited, so that a shape tells which `use` placed it.
    AddStyle(node,
             Concat("stroke-miterlimit:",
                    tag == "use" && !isDefinition
                        ? FormatExactly(FIRST_NUMBER + static_cast<double>(number))
                        : "inherit",
                    "!important"));
    if (tag == "text")
    {
        const pugi::xml_node placed =
            node.attribute("x") || !node.child("tspan") ? node : node.child("tspan");
        SetAttribute(node,
                     "d",
                     Concat('M',
                            std::atof(placed.attribute("x").value()),
                            ' ',
                            std::atof(placed.attribute("y").value()),
                            'h',
                            FindInherited(placed, "font-size", 12)));
        node.set_name("path");
    }
    if (IsAmong(tag, " text path line rect circle ellipse polygon polyline "))
    {
        const Rgb color{static_cast<uint8_t>(number >> 16),
                        static_cast<uint8_t>(number >> 8),
                        static_cast<uint8_t>(number)};
        AddStyle(node,
                 "fill:none!important;stroke-opacity:1!important;stroke-width:1!important;stroke-"
                 "dasharray:none!important;stroke:" +
                     FormatColor(color) + "!important");
        if (tag != "text" && !isDefinition)
        {
            m_shapes.insert(node);
        }
        return;
    }
    for (const pugi::xml_node& child : node.children())
    {
        if (child.type() == pugi::node_element &&
            !IsAmong(GetTag(child), " clipPath pattern marker mask "))
        {
            Number(child, isDefinition || tag == "defs" || tag == "symbol");
        }
    }
}

pugi::xml_node
SvgDocument::FindElement(const Paint& numbered) const
{
    const Rgb color = numbered.color.value_or(Rgb{});
    const size_t number = color[0] << 16 | color[1] << 8 | color[2];
    return number < m_numbered.size() ? m_numbered[number] : pugi::xml_node();
}

Style
SvgDocument::GetStyle(const Paint& numbered) const
{
    const double number = std::round(numbered.miterLimit - FIRST_NUMBER);
    const pugi::xml_node use = number >= 0 && number < static_cast<double>(m_numbered.size())
                                   ? m_numbered[static_cast<size_t>(number)]
                                   : pugi::xml_node();
    Style style;
    AddNames(FindElement(numbered), use ? FindTarget(use) : use, style);
    AddNames(use, {}, style);
    return style;
}

void
SvgDocument::SkipAllBut(const std::vector<const Paint*>& painted)
{
    for (const Paint* paint : painted)
    {
        m_shapes.erase(FindElement(*paint));
    }
    for (const pugi::xml_node& node : m_numbered)
    {
        if (m_shapes.count(node) > 0)
        {
            Style style;
            AddNames(node, {}, style);
            skipped.Add(style.layer.empty() ? GetTag(node) : style.layer, "hidden, or not painted");
        }
    }
}

std::optional<std::string>
SvgDocument::GetText(const Paint& numbered) const
{
    std::optional<std::string> text;
    FindElement(numbered).find_node([&](const pugi::xml_node& node) {
        if (node.type() == pugi::node_pcdata && IsAmong(GetTag(node.parent()), " path tspan "))
        {
            text = text.value_or("") + node.value();
        }
        return false;
    });
    return text;
}

} // namespace mrfdpf

#endif
