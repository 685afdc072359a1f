#ifndef MR_FDPF_PICTURES_PLAN_FIGURE_H
#define MR_FDPF_PICTURES_PLAN_FIGURE_H

#include "pictures/plot.h"
#include "scene/scene.h"

namespace mrfdpf
{

/// A figure of equal plots, one above the other, in which metres are equal along both axes.
class PlanFigure
{
  public:
    PlanFigure(const Rectangle& area, size_t plots)
        : m_area(area),
          m_pixelsPerMetre(
              std::min(1000 / area.GetSize().x, (plots == 1 ? 900 : 520) / area.GetSize().y)),
          m_size(area.GetSize() * m_pixelsPerMetre),
          m_figure(std::max(m_size.x, 420.0) + Plot::LEFT + Plot::RIGHT,
                   static_cast<double>(plots) * GetPitch())
    {
    }

    Figure& GetFigure()
    {
        return m_figure;
    }

    /// @param range of a plot that shows no plan
    Plot MakePlot(size_t index, const std::optional<Rectangle>& range = {})
    {
        const Point corner{Plot::LEFT, Plot::TOP + static_cast<double>(index) * GetPitch()};
        return {m_figure, {corner, corner + m_size}, range.value_or(m_area)};
    }

    void DrawWall(Plot& plot, const Wall& wall, const Color& color) const
    {
        plot.DrawCurve({wall.line.from, wall.line.to},
                       color,
                       std::max(1.2, wall.thickness * m_pixelsPerMetre));
    }

    void DrawStorey(Plot& plot, const Scene& scene, double height, const Color& color) const
    {
        for (const Wall& wall : scene.GetWalls())
        {
            if (wall.storey == scene.FindStorey(height))
            {
                DrawWall(plot, wall, color);
            }
        }
    }

    void DrawAntenna(const Plot& plot, const Position& place, const std::string& mark, bool sends)
    {
        const Point at = plot.ToPixels(place.InPlan());
        if (plot.GetFrame().Contains(at))
        {
            m_figure.DrawDisc(at, 11.5, sends ? WHITE : BLACK);
            m_figure.DrawDisc(at, 10, sends ? Color{0.82, 0.1, 0.1} : WHITE);
            m_figure.DrawText(mark, at, {0.5, 0.5}, sends ? WHITE : BLACK);
        }
    }

  private:
    double GetPitch() const
    {
        return m_size.y + Plot::TOP + Plot::BOTTOM;
    }

    Rectangle m_area;
    double m_pixelsPerMetre;
    Point m_size;
    Figure m_figure;
};

} // namespace mrfdpf

#endif
