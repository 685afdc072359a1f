#include "formats/drawings/readers.h"

#if defined(MR_FDPF_HAVE_PUGIXML) && defined(MR_FDPF_HAVE_POPPLER)

#include "formats/drawings/painted-page.h"

#include <poppler.h>
#include <utility>

namespace mrfdpf
{
namespace
{

template <typename Object>
using Owned = std::unique_ptr<Object, decltype(&g_object_unref)>;

using PdfLayers = std::vector<std::pair<std::string, Owned<PopplerLayer>>>;

/// Adds those that are shown, and counts the others.
void
ListLayers(PopplerLayersIter* first, PdfLayers& layers, SkippedList& skipped)
{
    const std::unique_ptr<PopplerLayersIter, decltype(&poppler_layers_iter_free)> each(
        first,
        poppler_layers_iter_free);
    for (bool goesOn = first != nullptr; goesOn; goesOn = poppler_layers_iter_next(first) != 0)
    {
        Owned<PopplerLayer> layer(poppler_layers_iter_get_layer(first), g_object_unref);
        const char* title = layer ? poppler_layer_get_title(layer.get()) : nullptr;
        if (title && poppler_layer_is_visible(layer.get()) != 0)
        {
            layers.emplace_back(title, std::move(layer));
        }
        else if (title)
        {
            skipped.Add(title, "a layer that is off");
        }
        ListLayers(poppler_layers_iter_get_child(first), layers, skipped);
    }
}

/// @return each run of letters, up to a line's end or a wide space
std::vector<Label>
ReadLabels(PopplerPage* page, double height)
{
    const std::unique_ptr<char, decltype(&g_free)> text(poppler_page_get_text(page), g_free);
    PopplerRectangle* boxes = nullptr;
    guint count = 0;
    poppler_page_get_text_layout(page, &boxes, &count);
    const std::unique_ptr<PopplerRectangle, decltype(&g_free)> owner(boxes, g_free);
    std::vector<Label> labels;
    std::string run;
    Rectangle first;
    Rectangle last;
    const auto finish = [&] {
        const Segment line{(first.low + first.high) * 0.5, (last.low + last.high) * 0.5};
        const Point along = line.GetLength() > 0 ? line.GetDirection() : Point{1, 0};
        const double size =
            std::abs(along.x) > std::abs(along.y) ? first.GetSize().y : first.GetSize().x;
        if (!run.empty())
        {
            labels.push_back({run, GetMiddle(line), along * size});
        }
        run.clear();
    };
    const char* letter = text.get();
    for (guint i = 0; letter && *letter != 0 && i < count; ++i, letter = g_utf8_next_char(letter))
    {
        const Rectangle box = Rectangle::Around(
            {{boxes[i].x1, height - boxes[i].y1}, {boxes[i].x2, height - boxes[i].y2}});
        if (*letter == '\n' ||
            (*letter == ' ' && box.GetSize().GetLength() > 1.6 * last.GetSize().GetLength()))
        {
            finish();
            continue;
        }
        first = run.empty() ? box : first;
        last = box;
        run.append(letter, g_utf8_next_char(letter) - letter);
    }
    finish();
    return labels;
}

/// Each bit of a layer's number takes one drawing, with the layers that have that bit hidden.
void
NameByLayer(std::vector<Paint>& paints,
            const PdfLayers& layers,
            const std::function<PaintedPage()>& draw)
{
    std::vector<size_t> numbers(paints.size());
    for (size_t bit = 1; bit <= layers.size(); bit *= 2)
    {
        for (size_t i = 0; i < layers.size(); ++i)
        {
            (((i + 1) & bit) != 0 ? poppler_layer_hide
                                  : poppler_layer_show)(layers[i].second.get());
        }
        // What is left keeps its order.
        const std::vector<Paint> left = draw().paints;
        size_t next = 0;
        for (size_t i = 0; i < paints.size(); ++i)
        {
            const bool isLeft = next < left.size() && left[next].isFill == paints[i].isFill &&
                                left[next].color == paints[i].color &&
                                std::abs(left[next].MakeKey() - paints[i].MakeKey()) < 1e-3;
            next += isLeft ? 1 : 0;
            numbers[i] += isLeft ? 0 : bit;
        }
    }
    for (size_t i = 0; i < paints.size(); ++i)
    {
        const std::string color = paints[i].color ? FormatColor(*paints[i].color) : "pattern";
        const std::string layer =
            numbers[i] > 0 && numbers[i] <= layers.size() ? layers[numbers[i] - 1].first : "";
        paints[i].style = layer.empty() ? Style{color, {color}, {}, color}
                                        : Style{layer, {layer, color}, {layer}, color};
    }
}

} // namespace

Drawing
ReadPdf(const std::string& path, const std::string& bytes, int page)
{
    constexpr double PIXELS = 4; // To a point
    const Location file{path};
    const std::unique_ptr<GBytes, decltype(&g_bytes_unref)> data(
        g_bytes_new_static(bytes.data(), bytes.size()),
        g_bytes_unref);
    GError* error = nullptr;
    const Owned<PopplerDocument> document(
        poppler_document_new_from_bytes(data.get(), nullptr, &error),
        g_object_unref);
    if (!document)
    {
        const std::unique_ptr<GError, decltype(&g_error_free)> owner(error, g_error_free);
        file.Fail("the PDF cannot be opened: ", Quote(error ? error->message : ""));
    }
    const int pages = poppler_document_get_n_pages(document.get());
    const Owned<PopplerPage> sheet(
        page <= pages && (page > 0 || pages == 1)
            ? poppler_document_get_page(document.get(), std::max(page, 1) - 1)
            : nullptr,
        g_object_unref);
    if (!sheet)
    {
        file.Fail("the PDF has ",
                  pages,
                  " pages; name it under plan: in a YAML scene, with page: from 1 to ",
                  pages);
    }
    Point size;
    poppler_page_get_size(sheet.get(), &size.x, &size.y);
    const auto draw = [&] {
        const auto render = [&](cairo_t* pen) {
            cairo_scale(pen, PIXELS, PIXELS);
            poppler_page_render_for_printing_with_options(sheet.get(), pen, POPPLER_PRINT_DOCUMENT);
        };
        return RecordPage(size * PIXELS, render, file);
    };
    PaintedPage painted = draw();
    if (painted.images > 0 && painted.paints.size() < 4)
    {
        file.Fail("the PDF holds a scan, and no lines; convert it with pdftoppm -png, and give the "
                  "image");
    }
    PdfLayers layers;
    Drawing drawing;
    ListLayers(poppler_layers_iter_new(document.get()), layers, drawing.skipped);
    drawing.labels = ReadLabels(sheet.get(), size.y);
    NameByLayer(painted.paints, layers, draw);
    drawing.metresPerUnit = 0.0254 / 72;
    drawing.isPage = true;
    if (painted.images > 0)
    {
        drawing.skipped.Add("image", "an image: give it as a plan of its own", painted.images);
    }
    AddVisible(
        painted.paints,
        [&](const Point& point) {
            return Point{point.x / PIXELS, size.y - point.y / PIXELS};
        },
        file,
        drawing);
    return drawing;
}

} // namespace mrfdpf

#else

#include "formats/files/file-kind.h"

namespace mrfdpf
{

Drawing
ReadPdf(const std::string& path, const std::string& /*bytes*/, int /*page*/)
{
    RefuseWithout(path, "PDF", "libpoppler-glib-dev libpugixml-dev");
}

} // namespace mrfdpf

#endif
