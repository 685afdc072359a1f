#ifndef MR_FDPF_FORMATS_IMAGES_MASK_H
#define MR_FDPF_FORMATS_IMAGES_MASK_H

#include "scene/geometry.h"

#include <array>
#include <cstdint>
#include <vector>

namespace mrfdpf
{

/// The pixels of an image that are wall, inside a clear rim. Lengths are in pixels.
class Mask
{
  public:
    /// @param rim more than any radius that will be used
    Mask(int width, int height, int rim);

    void Set(int x, int y)
    {
        m_pixels[static_cast<size_t>(y + m_rim) * m_stride + x + m_rim] = 1;
    }

    bool IsSet(int index) const
    {
        return m_pixels[index] != 0;
    }

    /// @param point with pixel (0, 0) spanning 0 to 1
    bool IsSet(const Point& point) const;

    Point GetCentre(int index) const;

    /// @return the steps to a pixel's neighbours, round the clock from the one above
    std::array<int, 8> GetSteps() const;

    std::vector<int> ListSet() const;

    /// Clears patches such as letters: those under this diagonal, or a quarter of it if solid.
    void DropSmall(double diagonal);

    /// Fills gaps up to twice the radius, such as that between a wall's two faces.
    void Close(int radius);

    /// Clears lines up to twice the radius wide.
    void Open(int radius);

    /// Wears each patch down to a connected line one pixel wide.
    void Thin();

  private:
    /// Spreads a value over squares of this radius.
    void Spread(uint8_t value, int radius);

    int m_rim;
    int m_stride;
    std::vector<uint8_t> m_pixels;
};

/// A straight piece of a wall's middle line.
struct TracedWall
{
    Segment line;
    double thickness{0};
};

/// @return the middle lines of a mask's patches, with their width
std::vector<TracedWall> TraceWalls(const Mask& mask);

} // namespace mrfdpf

#endif
