#ifndef MR_FDPF_FORMATS_SHAPES_REGION_H
#define MR_FDPF_FORMATS_SHAPES_REGION_H

#include "formats/shapes/paths.h"

namespace mrfdpf
{

/// A part of the plane, exact to a millionth of its unit.
class Region
{
  public:
    enum class Rule
    {
        NONZERO,
        EVEN_ODD
    };

    Region() = default;

    explicit Region(const std::vector<Path>& outlines, Rule rule = Rule::NONZERO);

    /// @return what a pen of this width paints
    static Region Stroke(const std::vector<Path>& paths, double width);

    /// @return closed outlines, each with the region on its left
    const std::vector<Path>& GetRings() const
    {
        return m_rings;
    }

    bool IsEmpty() const
    {
        return m_rings.empty();
    }

    double GetArea() const;
    bool Contains(const Point& point) const;

    Region Without(const Region& other) const;
    Region Within(const Region& other) const;

    /// Moves each edge outwards. @param sharpest how many margins a corner may move
    Region Grown(double margin, double sharpest = 12) const;

    /// @return the parts that are wider than this
    Region Opened(double width) const
    {
        return Grown(-width / 2).Grown(width / 2);
    }

    /// @return the same with narrower gaps filled
    Region Closed(double width) const
    {
        return Grown(width / 2).Grown(-width / 2);
    }

    /// @return the connected parts, each with its holes
    std::vector<Region> Split() const;

    /// @return the stretches of a line that are inside, or else outside
    std::vector<Path> Clip(const Path& path, bool inside) const;

  private:
    struct Library;

    std::vector<Path> m_rings;
};

/// @return the area inside an outline, which is negative if it runs clockwise
double MeasureArea(const Path& ring);

} // namespace mrfdpf

#endif
