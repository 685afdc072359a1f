#include "pictures/figure.h"

#include <boost/locale/encoding_utf.hpp>
#include <cairo.h>
#include <cstring>
#include <stdexcept>

namespace mrfdpf
{
namespace
{

using Surface = std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;

Surface
MakeSurface(int width, int height)
{
    Surface surface(cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height),
                    cairo_surface_destroy);
    if (cairo_surface_status(surface.get()) != CAIRO_STATUS_SUCCESS)
    {
        throw std::runtime_error("the picture is too large to draw");
    }
    return surface;
}

void
AddRectangle(cairo_t* pen, const Rectangle& area)
{
    cairo_rectangle(pen, area.low.x, area.low.y, area.GetSize().x, area.GetSize().y);
}

} // namespace

struct Figure::Canvas
{
    Surface surface;
    std::unique_ptr<cairo_t, decltype(&cairo_destroy)> pen{cairo_create(surface.get()),
                                                           cairo_destroy};

    cairo_t* TakePen(const Color& color) const
    {
        cairo_new_path(pen.get());
        cairo_set_source_rgb(pen.get(), color.red, color.green, color.blue);
        return pen.get();
    }
};

Figure::Figure(double width, double height)
    : m_canvas(std::make_shared<Canvas>(
          Canvas{MakeSurface(static_cast<int>(width), static_cast<int>(height))}))
{
    cairo_t* pen = m_canvas->TakePen(WHITE);
    cairo_paint(pen);
    cairo_select_font_face(pen, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(pen, 14);
    cairo_set_line_join(pen, CAIRO_LINE_JOIN_ROUND);
}

void
Figure::Fill(const Rectangle& area, const Color& color)
{
    cairo_t* pen = m_canvas->TakePen(color);
    AddRectangle(pen, area);
    cairo_fill(pen);
}

void
Figure::DrawLine(const std::vector<Point>& points, double width, const Color& color)
{
    cairo_t* pen = m_canvas->TakePen(color);
    for (const Point& point : points)
    {
        cairo_line_to(pen, point.x, point.y);
    }
    cairo_set_line_width(pen, width);
    cairo_stroke(pen);
}

void
Figure::DrawDisc(const Point& centre, double radius, const Color& color)
{
    cairo_t* pen = m_canvas->TakePen(color);
    cairo_arc(pen, centre.x, centre.y, radius, 0, 2 * PI);
    cairo_fill(pen);
}

void
Figure::DrawImage(const std::vector<Color>& pixels, int columns, const Rectangle& area)
{
    const int rows = static_cast<int>(pixels.size()) / columns;
    const Surface image = MakeSurface(columns, rows);
    unsigned char* data = cairo_image_surface_get_data(image.get());
    const size_t stride = cairo_image_surface_get_stride(image.get());
    const auto level = [](double share) { return static_cast<uint32_t>(std::lround(255 * share)); };
    for (size_t i = 0; i < pixels.size(); ++i)
    {
        const uint32_t word =
            level(pixels[i].red) << 16 | level(pixels[i].green) << 8 | level(pixels[i].blue);
        std::memcpy(data + i / columns * stride + i % columns * sizeof(word), &word, sizeof(word));
    }
    cairo_surface_mark_dirty(image.get());
    cairo_t* pen = m_canvas->TakePen(WHITE);
    cairo_save(pen);
    AddRectangle(pen, area);
    cairo_translate(pen, area.low.x, area.low.y);
    cairo_scale(pen, area.GetSize().x / columns, area.GetSize().y / rows);
    cairo_set_source_surface(pen, image.get(), 0, 0);
    cairo_pattern_set_extend(cairo_get_source(pen), CAIRO_EXTEND_PAD);
    cairo_fill(pen);
    cairo_restore(pen);
}

void
Figure::DrawText(const std::string& text,
                 const Point& at,
                 const Point& anchor,
                 const Color& color,
                 bool upright)
{
    // One bad byte, as a file's name may have, would stop cairo for good.
    const std::string valid = boost::locale::conv::utf_to_utf<char>(text);
    constexpr double CAPITAL_HEIGHT = 10;
    cairo_t* pen = m_canvas->TakePen(color);
    cairo_text_extents_t extents{};
    cairo_text_extents(pen, valid.c_str(), &extents);
    cairo_save(pen);
    cairo_translate(pen, at.x, at.y);
    cairo_rotate(pen, upright ? -PI / 2 : 0);
    cairo_move_to(pen, -anchor.x * extents.x_advance, (1 - anchor.y) * CAPITAL_HEIGHT);
    cairo_show_text(pen, valid.c_str());
    cairo_restore(pen);
}

void
Figure::Clip(const std::optional<Rectangle>& area)
{
    cairo_t* pen = m_canvas->TakePen(WHITE);
    cairo_reset_clip(pen);
    if (area)
    {
        AddRectangle(pen, *area);
        cairo_clip(pen);
    }
}

std::string
Figure::EncodePng() const
{
    std::string bytes;
    const auto append = [](void* target, const unsigned char* data, unsigned length) {
        static_cast<std::string*>(target)->append(data, data + length);
        return CAIRO_STATUS_SUCCESS;
    };
    cairo_status_t status = cairo_status(m_canvas->pen.get());
    if (status == CAIRO_STATUS_SUCCESS)
    {
        status = cairo_surface_write_to_png_stream(m_canvas->surface.get(), append, &bytes);
    }
    if (status != CAIRO_STATUS_SUCCESS)
    {
        throw std::runtime_error(std::string("cannot draw: ") + cairo_status_to_string(status));
    }
    return bytes;
}

} // namespace mrfdpf
