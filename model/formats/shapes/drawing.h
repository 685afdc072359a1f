#ifndef MR_FDPF_FORMATS_SHAPES_DRAWING_H
#define MR_FDPF_FORMATS_SHAPES_DRAWING_H

#include "base/diagnostics.h"
#include "formats/files/archive.h"
#include "formats/shapes/colors.h"
#include "formats/shapes/paths.h"
#include "scene/original.h"

#include <map>

namespace mrfdpf
{

/// Blocks, groups and references may nest this deep.
constexpr int MAX_NESTING = 64;

/// A drawing may hold this many points, and its blocks expand to as many entities.
constexpr size_t MAX_DRAWING_POINTS = 2000000;

/// @param tags each with a space on both sides
inline bool
IsAmong(const std::string& tag, std::string_view tags)
{
    return tags.find(" " + tag + " ") != std::string::npos;
}

/// What a file says of some shapes, beside their place.
struct Style
{
    std::string layer;              ///< What they are judged and reported under
    std::vector<std::string> names; ///< What a rule selects them by, the most specific first
    std::vector<std::string> hints; ///< What may tell their purpose, the most telling first
    std::string color;              ///< "#rrggbb", or none
    bool isDashed{false};

    bool operator<(const Style& other) const
    {
        return std::tie(layer, names, hints, color, isDashed) <
               std::tie(other.layer, other.names, other.hints, other.color, other.isDashed);
    }

    void Exchange(Archive& archive)
    {
        archive(layer, names, hints, color, isDashed);
    }
};

/// Lines, or a filled area.
struct Shape
{
    std::vector<Path> paths; ///< Of an area, outlines that fill by the even-odd rule
    bool isFilled{false};
    double width{0};        ///< Of lines, where the drawing gives the wall's own
    double pen{0};          ///< Of lines, as they are painted
    Rgb tone{};             ///< Of an area, as it looks on white
    bool isOutlined{false}; ///< Whether the next shape is this area's edge
    size_t style{0};

    void Exchange(Archive& archive)
    {
        archive(paths, isFilled, width, pen, tone, isOutlined, style);
    }
};

/// A text, which may state a length or the scale.
struct Label
{
    std::string text;
    Point at;
    Point along;        ///< The direction of writing, as long as a letter is high
    double measured{0}; ///< What it spans, if the file knows it as a dimension

    void Exchange(Archive& archive)
    {
        archive(text, at, along, measured);
    }
};

/// Things of one kind that a reader passed over.
struct Skipped
{
    std::string name; ///< Of their layer, or their own
    std::string reason;
    size_t count{0};

    void Exchange(Archive& archive)
    {
        archive(name, reason, count);
    }
};

/// Counts what a reader passes over.
class SkippedList
{
  public:
    void Add(const std::string& name, const std::string& reason, size_t count = 1);

    const std::vector<Skipped>& GetAll() const
    {
        return m_all;
    }

    void Exchange(Archive& archive)
    {
        archive(m_all);
    }

  private:
    std::vector<Skipped> m_all;
    std::map<std::pair<std::string, std::string>, size_t> m_places;
};

/// What a viewer shows of a vector file, in its own units, with y up.
class Drawing
{
  public:
    /// Adds a shape, and refuses a drawing that grows past the limit.
    void Add(Shape shape, const Style& style, const Location& where);

    void Exchange(Archive& archive)
    {
        archive(styles, shapes, labels, skipped, metresPerUnit, isPage);
    }

    std::vector<Style> styles;
    std::vector<Shape> shapes;
    std::vector<Label> labels;
    SkippedList skipped;
    double metresPerUnit{0}; ///< As the header says; 0 if it does not
    bool isPage{false};      ///< Whether its units may be those of paper or a screen

  private:
    std::map<Style, size_t> m_styleIndex;
    size_t m_points{0};
};

} // namespace mrfdpf

#endif
