#ifndef MR_FDPF_FORMATS_DRAWINGS_PAINTED_PAGE_H
#define MR_FDPF_FORMATS_DRAWINGS_PAINTED_PAGE_H

#include "formats/shapes/colors.h"
#include "formats/shapes/drawing.h"
#include "formats/shapes/region.h"

#include <functional>
#include <memory>

struct _cairo; // NOLINT(readability-identifier-naming): cairo's name

namespace mrfdpf
{

/// One fill or stroke of a page, in the units of the surface.
struct Paint
{
    std::vector<Path> paths;
    bool isFill{false};
    Region::Rule rule{Region::Rule::NONZERO};
    std::optional<Rgb> color; ///< None for a pattern or a gradient
    double opacity{1};
    double pen{0};
    double miterLimit{0};
    bool isDashed{false};
    std::shared_ptr<const Region> clip;
    std::optional<Style> style; ///< For the reader to set. Without one it only covers others

    /// @return a number that two outlines seldom share
    double MakeKey() const
    {
        const Rectangle box = *FindBounds(paths);
        return 0.31 * box.low.x + 0.27 * box.low.y + 0.23 * box.high.x + 0.19 * box.high.y;
    }
};

struct PaintedPage
{
    std::vector<Paint> paints; ///< In order
    size_t images{0};
};

/// Has a library draw on a cairo context, and gives what it painted. Letters are left out.
PaintedPage RecordPage(const Point& size,
                       const std::function<void(_cairo*)>& draw,
                       const Location& file);

/// Finds a paint among those of another drawing of the same page, by its outline.
class PaintMatcher
{
  public:
    explicit PaintMatcher(const std::vector<Paint>& paints);

    /// @return the first from `start` on that has this outline
    std::optional<size_t> Find(const Paint& paint, size_t start = 0) const;

  private:
    std::multimap<double, size_t> m_byKey;
};

/// Adds what stays in sight of each paint, under its clip and under later ones.
void AddVisible(const std::vector<Paint>& paints,
                const std::function<Point(const Point&)>& toUnits,
                const Location& file,
                Drawing& drawing);

} // namespace mrfdpf

#endif
