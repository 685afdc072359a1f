#include "formats/drawings/painted-page.h"

#if defined(MR_FDPF_HAVE_PUGIXML) && (defined(MR_FDPF_HAVE_RSVG) || defined(MR_FDPF_HAVE_POPPLER))

#include "base/text.h"
#include "formats/files/xml-file.h"

#include <cairo-svg.h>
#include <charconv>

namespace mrfdpf
{
namespace
{

/// Cairo's calls have no reader, but its SVG is flat: absolute paths under matrices, with all
/// styles resolved.
class CairoOutput
{
  public:
    CairoOutput(std::string text, const Location& file)
        : m_xml(file.file, std::move(text), "svg", "a page that cairo can record"),
          m_file(file)
    {
        m_xml.GetRoot().find_node([this](const pugi::xml_node& node) {
            m_byId.try_emplace(node.attribute("id").value(), node);
            return false;
        });
        Visit(m_xml.GetRoot(), {}, 0);
    }

    PaintedPage page;

  private:
    struct State
    {
        Transform place;
        double opacity{1};
        std::shared_ptr<const Region> clip;
    };

    /// Releases differ in whether they write attributes or a style.
    static std::string GetProperty(const pugi::xml_node& node, const std::string& name)
    {
        const std::string_view style = node.attribute("style").value();
        for (size_t at = 0; (at = style.find(name + ":", at)) != std::string::npos; ++at)
        {
            if (at == 0 || style[at - 1] == ';' || style[at - 1] == ' ')
            {
                const std::string_view rest = style.substr(at + name.size() + 1);
                return std::string(rest.substr(0, rest.find(';')));
            }
        }
        return node.attribute(name.c_str()).value();
    }

    static double GetNumber(const pugi::xml_node& node, const char* name, double fallback)
    {
        return ParseNumber(GetProperty(node, name)).value_or(fallback);
    }

    static Point ReadPoint(const char*& text)
    {
        Point point;
        for (double* part : {&point.x, &point.y})
        {
            const char* start = text + std::strspn(text, " ,(");
            text = std::from_chars(start, start + std::strcspn(start, " ,)"), *part).ptr;
        }
        return point;
    }

    static Transform GetTransform(const pugi::xml_node& node)
    {
        const char* text = std::strchr(node.attribute("transform").value(), '(');
        return text ? Transform{ReadPoint(text), ReadPoint(text), ReadPoint(text)} : Transform();
    }

    std::vector<Path> ReadPaths(const pugi::xml_node& node, const Transform& place)
    {
        if (GetTag(node) == "rect")
        {
            const Point low{GetNumber(node, "x", 0), GetNumber(node, "y", 0)};
            return {place(TraceRectangle(
                {low, low + Point{GetNumber(node, "width", 0), GetNumber(node, "height", 0)}}))};
        }
        std::vector<Path> paths;
        for (const char* text = node.attribute("d").value(); *text != 0;)
        {
            const char command = *text++;
            if (command == 'M')
            {
                paths.emplace_back();
            }
            if ((command == 'M' || command == 'L') && !paths.empty())
            {
                paths.back().push_back(place(ReadPoint(text)));
            }
            else if (command == 'C' && !paths.empty())
            {
                const Path controls =
                    place(Path{ReadPoint(text), ReadPoint(text), ReadPoint(text)});
                AddCubic(paths.back(), controls[0], controls[1], controls[2]);
                m_points += 8;
            }
            else if (command == 'Z' && !paths.empty())
            {
                paths.back().push_back(paths.back().front());
            }
            if ((m_points += command == ' ' ? 0 : 1) > MAX_DRAWING_POINTS)
            {
                m_file.Fail("the drawing has more points than the limit of ", MAX_DRAWING_POINTS);
            }
        }
        paths.erase(std::remove_if(paths.begin(),
                                   paths.end(),
                                   [](const Path& path) { return path.size() < 2; }),
                    paths.end());
        return paths;
    }

    pugi::xml_node Follow(const std::string& link) const
    {
        const size_t start = link.find('#') + 1;
        const auto found = m_byId.find(link.substr(start, link.find(')') - start));
        return start == 0 || found == m_byId.end() ? pugi::xml_node() : found->second;
    }

    static Region::Rule GetRule(const pugi::xml_node& node, const char* name)
    {
        return GetProperty(node, name) == "evenodd" ? Region::Rule::EVEN_ODD
                                                    : Region::Rule::NONZERO;
    }

    void AddPaints(const pugi::xml_node& node, const State& state)
    {
        const std::vector<Path> paths = ReadPaths(node, state.place);
        for (const std::string kind : {"fill", "stroke"})
        {
            const std::string color = GetProperty(node, kind);
            const double opacity = state.opacity * GetNumber(node, (kind + "-opacity").c_str(), 1);
            if (!paths.empty() && !color.empty() && color != "none" && opacity > 0.01)
            {
                page.paints.push_back(
                    {paths,
                     kind == "fill",
                     GetRule(node, "fill-rule"),
                     ParseColor(color),
                     opacity,
                     kind == "fill" ? 0
                                    : GetNumber(node, "stroke-width", 1) * state.place.GetStretch(),
                     GetNumber(node, "stroke-miterlimit", 0),
                     kind == "stroke" && !GetProperty(node, "stroke-dasharray").empty(),
                     state.clip,
                     {}});
            }
        }
    }

    void Visit(const pugi::xml_node& node, State state, int depth)
    {
        const std::string tag = GetTag(node);
        if (depth > 4 * MAX_NESTING || ++m_visits > 2 * MAX_DRAWING_POINTS)
        {
            m_file.Fail("groups nest deeper than the limit of ",
                        MAX_NESTING,
                        ", or expand past that of ",
                        MAX_DRAWING_POINTS);
        }
        state.place = state.place * GetTransform(node);
        if (const pugi::xml_node outline = Follow(GetProperty(node, "clip-path")).first_child())
        {
            const Region own(ReadPaths(outline, state.place * GetTransform(outline)),
                             GetRule(node, "clip-rule"));
            state.clip = std::make_shared<const Region>(state.clip ? own.Within(*state.clip) : own);
        }
        // A group's opacity is a mask of one even tone.
        const pugi::xml_node tone =
            Follow(GetProperty(node, "mask")).find_node([](const pugi::xml_node& each) {
                return GetTag(each) == "rect";
            });
        state.opacity *= GetNumber(tone, "fill-opacity", 1);
        const std::string link = node.attribute("xlink:href").value();
        if (tag == "path" || tag == "rect")
        {
            AddPaints(node, state);
        }
        else if (tag == "use" && !StartsWith(link, "#glyph") && Follow(link))
        {
            state.place =
                state.place * Transform::Shift({GetNumber(node, "x", 0), GetNumber(node, "y", 0)});
            Visit(Follow(link), state, depth + 1);
        }
        page.images += tag == "image" ? 1 : 0;
        for (pugi::xml_node child = node.first_child();
             (tag == "g" || tag == "svg") && !child.empty();
             child = child.next_sibling())
        {
            Visit(child, state, depth + 1);
        }
    }

    XmlFile m_xml;
    Location m_file;
    std::map<std::string, pugi::xml_node> m_byId;
    size_t m_points{0};
    size_t m_visits{0};
};

} // namespace

PaintedPage
RecordPage(const Point& size, const std::function<void(cairo_t*)>& draw, const Location& file)
{
    std::string text;
    const auto append = [](void* target, const unsigned char* data, unsigned length) {
        constexpr size_t MOST_BYTES = size_t{400} << 20;
        return static_cast<std::string*>(target)->append(data, data + length).size() < MOST_BYTES
                   ? CAIRO_STATUS_SUCCESS
                   : CAIRO_STATUS_NO_MEMORY;
    };
    const std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)> surface(
        cairo_svg_surface_create_for_stream(append, &text, size.x, size.y),
        cairo_surface_destroy);
    cairo_svg_surface_restrict_to_version(surface.get(), CAIRO_SVG_VERSION_1_2);
    cairo_surface_set_fallback_resolution(surface.get(),
                                          72000 / size.GetLength(),
                                          72000 / size.GetLength());
    draw(std::unique_ptr<cairo_t, decltype(&cairo_destroy)>(cairo_create(surface.get()),
                                                            cairo_destroy)
             .get());
    cairo_surface_finish(surface.get());
    if (const cairo_status_t status = cairo_surface_status(surface.get());
        status != CAIRO_STATUS_SUCCESS)
    {
        file.Fail("the page cannot be drawn, or is past a limit: ", cairo_status_to_string(status));
    }
    return std::move(CairoOutput(std::move(text), file).page);
}

PaintMatcher::PaintMatcher(const std::vector<Paint>& paints)
{
    for (size_t i = 0; i < paints.size(); ++i)
    {
        m_byKey.emplace(paints[i].MakeKey(), i);
    }
}

std::optional<size_t>
PaintMatcher::Find(const Paint& paint, size_t start) const
{
    // Cairo writes strokes in their own frame, with six decimals.
    for (const double slack : {1e-3, 0.05, 2.0})
    {
        const double key = paint.MakeKey();
        std::optional<size_t> first;
        for (auto near = m_byKey.lower_bound(key - slack);
             near != m_byKey.end() && near->first < key + slack;
             ++near)
        {
            first = near->second >= start ? std::min(first.value_or(near->second), near->second)
                                          : first;
        }
        if (first)
        {
            return first;
        }
    }
    return std::nullopt;
}

} // namespace mrfdpf

#endif
