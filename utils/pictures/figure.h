#ifndef MR_FDPF_PICTURES_FIGURE_H
#define MR_FDPF_PICTURES_FIGURE_H

#include "scene/geometry.h"

#include <memory>
#include <string>
#include <vector>

namespace mrfdpf
{

struct Color
{
    double red{0};
    double green{0};
    double blue{0};
};

constexpr Color BLACK{0, 0, 0};
constexpr Color WHITE{1, 1, 1};

/// A white picture to draw on, in pixels from the top left.
class Figure
{
  public:
    Figure(double width, double height);

    void Fill(const Rectangle& area, const Color& color);
    void DrawLine(const std::vector<Point>& points, double width, const Color& color);
    void DrawDisc(const Point& centre, double radius, const Color& color);

    /// Stretches pixels, given by rows from the top, over an area.
    void DrawImage(const std::vector<Color>& pixels, int columns, const Rectangle& area);

    /// @param anchor where in the text's box `at` lies, from (0, 0) at the top left to (1, 1)
    void DrawText(const std::string& text,
                  const Point& at,
                  const Point& anchor,
                  const Color& color = BLACK,
                  bool upright = false);

    /// Confines drawing to an area, or frees it.
    void Clip(const std::optional<Rectangle>& area);

    std::string EncodePng() const;

  private:
    struct Canvas;
    std::shared_ptr<Canvas> m_canvas;
};

} // namespace mrfdpf

#endif
