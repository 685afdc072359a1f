#include "formats/drawings/readers.h"

#if defined(MR_FDPF_HAVE_PUGIXML) && defined(MR_FDPF_HAVE_RSVG)

#include "base/rounding.h"
#include "formats/drawings/svg-document.h"

#include <librsvg/rsvg.h>

namespace mrfdpf
{
namespace
{

// Cairo keeps 8 bits under a pixel and 23 above. What is drawn far off the page still fits.
constexpr double SURFACE_PIXELS = 1 << 22;
constexpr double PAGE_PIXELS = 1 << 16;

/// With no base address, librsvg loads no other file.
class Renderer
{
  public:
    Renderer(const std::string& text, const Location& file)
        : m_file(file)
    {
        // These would turn outlines into pixels, or add shapes that are no walls.
        constexpr std::string_view PLAIN =
            "* {filter: none !important; mask: none !important; mix-blend-mode: normal !important;"
            "marker-start: none !important; marker-mid: none !important; marker-end: none "
            "!important}"
            "text {display: none !important}";
        GError* error = nullptr;
        m_handle.reset(rsvg_handle_new_from_data(reinterpret_cast<const guint8*>(text.data()),
                                                 text.size(),
                                                 &error));
        Check(error);
        rsvg_handle_set_dpi(m_handle.get(), 96);
        rsvg_handle_set_stylesheet(m_handle.get(),
                                   reinterpret_cast<const guint8*>(PLAIN.data()),
                                   PLAIN.size(),
                                   &error);
        Check(error);
    }

    /// For a document with no size, whose units are then pixels.
    Rectangle MeasureInk() const
    {
        GError* error = nullptr;
        RsvgRectangle ink{};
        const RsvgRectangle viewport{0, 0, 100, 100};
        rsvg_handle_get_geometry_for_layer(m_handle.get(),
                                           nullptr,
                                           &viewport,
                                           &ink,
                                           nullptr,
                                           &error);
        Check(error);
        return Rectangle{{ink.x, ink.y}, {ink.x + ink.width, ink.y + ink.height}}.Grown(1);
    }

    /// @param place takes the viewport's pixels to the surface's
    PaintedPage Draw(const Point& size, const Transform& place) const
    {
        const auto draw = [&](cairo_t* pen) {
            GError* error = nullptr;
            const RsvgRectangle viewport{0, 0, size.x, size.y};
            cairo_translate(pen, place.origin.x, place.origin.y);
            cairo_scale(pen, place.xAxis.x, place.yAxis.y);
            rsvg_handle_render_document(m_handle.get(), pen, &viewport, &error);
            Check(error);
        };
        return RecordPage({SURFACE_PIXELS, SURFACE_PIXELS}, draw, m_file);
    }

  private:
    void Check(GError* error) const
    {
        if (error)
        {
            const std::string message = error->message;
            g_error_free(error);
            m_file.Fail("the SVG cannot be drawn: ", Quote(message));
        }
    }

    Location m_file;
    std::unique_ptr<RsvgHandle, decltype(&g_object_unref)> m_handle{nullptr, g_object_unref};
};

/// A fill and its stroke have both their colours for names, and the stroke's first.
void
NamePaints(std::vector<Paint>& paints, const std::vector<Paint>& numbered, SvgDocument& document)
{
    const PaintMatcher matcher(numbered);
    std::vector<const Paint*> painted;
    size_t next = 0;
    for (size_t first = 0; first < paints.size(); ++first)
    {
        const bool hasBoth = first + 1 < paints.size() && paints[first].isFill &&
                             !paints[first + 1].isFill &&
                             paints[first].paths == paints[first + 1].paths;
        const size_t last = first + (hasBoth ? 1 : 0);
        std::optional<size_t> match = matcher.Find(paints[first], next);
        match = match ? match : matcher.Find(paints[first]);
        Style style = match ? document.GetStyle(numbered[*match]) : Style();
        if (match)
        {
            next = *match + 1;
            painted.push_back(&numbered[*match]);
        }
        for (size_t i = last + 1; i-- > first;)
        {
            const std::string color = paints[i].color ? FormatColor(*paints[i].color) : "pattern";
            if (style.names.empty() || style.names.back() != color)
            {
                style.names.push_back(color);
            }
            style.color = paints[i].color || style.color.empty() ? color : style.color;
        }
        style.layer = style.layer.empty() ? style.color : style.layer;
        paints[first].style = paints[last].style = style;
        first = last;
    }
    document.SkipAllBut(painted);
}

/// Editors show what lies off the page, and viewers do not. It counts if the plan runs over the
/// edge.
void
DropOffPage(std::vector<Paint>& paints, const Rectangle& page, SkippedList& skipped)
{
    const Rectangle around = page.Grown(page.GetSize().GetLength() / 50);
    bool isAnyOn = false;
    for (const Paint& paint : paints)
    {
        const Rectangle box = *FindBounds(paint.paths);
        isAnyOn = isAnyOn || Overlap(box, page);
        if (Overlap(box, page) && !(around.Contains(box.low) && around.Contains(box.high)))
        {
            return;
        }
    }
    for (Paint& paint : paints)
    {
        if (isAnyOn && !Overlap(*FindBounds(paint.paths), around))
        {
            skipped.Add(paint.style->layer, "off the page");
            paint.style.reset();
        }
    }
}

} // namespace

Drawing
ReadSvg(const std::string& path, const std::string& text)
{
    SvgDocument document(path, text);
    const Renderer plain(document.Print(), {path});
    const std::optional<Rectangle> page = document.GetPage();
    const Rectangle seen = page ? *page : plain.MeasureInk();
    const double pixels =
        std::exp2(std::floor(std::log2(PAGE_PIXELS / seen.GetSize().GetLength())));
    const Point corner{SURFACE_PIXELS / 2, SURFACE_PIXELS / 2};
    const Transform place = Transform::Shift(corner) * Transform::Scale(pixels, pixels) *
                            Transform::Shift(page ? Point() : seen.low * -1);
    const Point viewport = page ? page->GetSize() : Point{100, 100};
    std::vector<Paint> paints = plain.Draw(viewport, place).paints;
    document.Number();
    const std::vector<Paint> numbered =
        Renderer(document.Print(), {path}).Draw(viewport, place).paints;
    NamePaints(paints, numbered, document);
    Drawing drawing;
    drawing.skipped = document.skipped;
    drawing.metresPerUnit = document.GetMetresPerUnit();
    drawing.isPage = true;
    DropOffPage(paints, {corner, corner + seen.GetSize() * pixels}, drawing.skipped);
    for (Paint& paint : paints)
    {
        paint.pen = document.HasScreenPens() ? std::min(paint.pen, 1.0) : paint.pen;
    }
    // Rounding gives back the decimals that the file has.
    const double steps = std::pow(10, std::floor(std::log10(128 * pixels)));
    const auto toUnits = [&](const Point& point) {
        const Point own = (point - corner) * (1 / pixels) + seen.low;
        return Point{Round(own.x, steps) * document.GetStretch().x,
                     Round((page ? page->high.y : 0) - own.y, steps) * document.GetStretch().y};
    };
    AddVisible(paints, toUnits, {path}, drawing);
    for (const Paint& paint : numbered)
    {
        if (const std::optional<std::string> written = document.GetText(paint))
        {
            const Point at = toUnits(paint.paths[0].front());
            drawing.labels.push_back({*written, at, toUnits(paint.paths[0].back()) - at});
        }
    }
    return drawing;
}

} // namespace mrfdpf

#else

#include "formats/files/file-kind.h"

namespace mrfdpf
{

Drawing
ReadSvg(const std::string& path, const std::string& /*text*/)
{
    RefuseWithout(path, "SVG", "librsvg2-dev libpugixml-dev");
}

} // namespace mrfdpf

#endif
