#ifndef MR_FDPF_PICTURES_PLOT_H
#define MR_FDPF_PICTURES_PLOT_H

#include "pictures/figure.h"

namespace mrfdpf
{

/// @return a colour from dark blue through green to yellow, for a share from 0 to 1
Color GetScaleColor(double share);

/// @return one of a cycle of colours that are easy to tell apart
Color GetCategoryColor(size_t index);

/// A pair of axes on a figure.
class Plot
{
  public:
    static constexpr double LEFT = 75;   ///< Pixels that the axes' labels need beside the frame
    static constexpr double RIGHT = 130; ///< For a colour bar or a legend
    static constexpr double TOP = 38;
    static constexpr double BOTTOM = 52;

    /// @param frame in pixels @param range in the data's units
    Plot(Figure& figure, const Rectangle& frame, const Rectangle& range);

    Point ToPixels(const Point& point) const;

    const Rectangle& GetFrame() const
    {
        return m_frame;
    }

    void DrawAxes(const std::string& title, const std::string& xLabel, const std::string& yLabel);
    void DrawCurve(const std::vector<Point>& points, const Color& color, double width = 2);
    void DrawColorBar(double lowest, double highest, const std::string& label);
    void DrawLegend(const std::vector<std::pair<std::string, Color>>& entries);

  private:
    Figure& m_figure;
    Rectangle m_frame;
    Rectangle m_range;
};

} // namespace mrfdpf

#endif
