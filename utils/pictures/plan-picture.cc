#include "pictures/plan-picture.h"

#include "pictures/panel.h"

#include <map>

namespace mrfdpf
{
namespace
{

/// A figure of equal panels, one above the other, in which metres are equal along both axes.
class PlanFigure
{
  public:
    PlanFigure(const Rectangle& area, size_t panels)
        : m_area(area),
          m_pixelsPerMetre(
              std::min(1000 / area.GetSize().x, (panels == 1 ? 900 : 520) / area.GetSize().y)),
          m_size(area.GetSize() * m_pixelsPerMetre),
          m_figure(std::max(m_size.x, 420.0) + Panel::LEFT + Panel::RIGHT,
                   static_cast<double>(panels) * GetPitch())
    {
    }

    Figure& GetFigure()
    {
        return m_figure;
    }

    Panel MakePanel(size_t index)
    {
        const Point corner{Panel::LEFT, Panel::TOP + static_cast<double>(index) * GetPitch()};
        return {m_figure, {corner, corner + m_size}, m_area};
    }

    void DrawWall(Panel& panel, const Wall& wall, const Color& color) const
    {
        panel.DrawCurve({wall.line.from, wall.line.to},
                        color,
                        std::max(1.2, wall.thickness * m_pixelsPerMetre));
    }

  private:
    double GetPitch() const
    {
        return m_size.y + Panel::TOP + Panel::BOTTOM;
    }

    Rectangle m_area;
    double m_pixelsPerMetre;
    Point m_size;
    Figure m_figure;
};

/// @return round limits that leave out the extremes, such as the -300 dB inside a metal shaft
std::pair<double, double>
FindColorRange(std::vector<double> values)
{
    constexpr double WIDEST = 80;
    std::sort(values.begin(), values.end());
    const double highest = 5 * std::ceil(values[values.size() - 1 - values.size() / 500] / 5);
    const double lowest = 5 * std::floor(values[values.size() / 50] / 5);
    return {std::clamp(lowest, highest - WIDEST, highest - 5), highest};
}

void
DrawLayer(Figure& figure, Panel& panel, const PlanMaps& maps, const MapLayer& layer)
{
    const auto [lowest, highest] = FindColorRange(layer.values);
    const size_t columns = maps.columns;
    std::vector<Color> pixels(layer.values.size());
    for (size_t i = 0; i < pixels.size(); ++i)
    {
        const double value = layer.values[i];
        pixels[pixels.size() - (i / columns + 1) * columns + i % columns] =
            layer.label.empty() ? GetCategoryColor(static_cast<size_t>(value) - 1)
                                : GetScaleColor((value - lowest) / (highest - lowest));
    }
    figure.DrawImage(pixels, maps.columns, panel.GetFrame());
    if (!layer.label.empty())
    {
        panel.DrawColorBar(lowest, highest, layer.label);
        return;
    }
    std::vector<std::pair<std::string, Color>> legend;
    for (size_t i = 0; i < maps.transmitters.size(); ++i)
    {
        legend.emplace_back(Concat("tx ", i + 1), GetCategoryColor(i));
    }
    panel.DrawLegend(legend);
}

void
DrawAntennas(Figure& figure, const Panel& panel, const std::vector<Position>& all, bool transmit)
{
    for (size_t i = 0; i < all.size(); ++i)
    {
        const Point at = panel.ToPixels(all[i].InPlan());
        if (panel.GetFrame().Contains(at))
        {
            figure.DrawDisc(at, 11.5, transmit ? WHITE : BLACK);
            figure.DrawDisc(at, 10, transmit ? Color{0.82, 0.1, 0.1} : WHITE);
            figure.DrawText(Concat(i + 1), at, {0.5, 0.5}, transmit ? WHITE : BLACK);
        }
    }
}

} // namespace

std::string
DrawScene(const Scene& scene, const Rectangle& area, const std::string& title)
{
    PlanFigure plan(area, 1);
    Panel panel = plan.MakePanel(0);
    std::map<size_t, Color> colors;
    std::vector<std::pair<std::string, Color>> legend;
    for (const Wall& wall : scene.GetWalls())
    {
        const auto [entry, isNew] =
            colors.try_emplace(wall.material, GetCategoryColor(colors.size()));
        if (isNew)
        {
            legend.emplace_back(scene.GetMaterials()[wall.material].name, entry->second);
        }
        plan.DrawWall(panel, wall, entry->second);
    }
    panel.DrawLegend(legend);
    panel.DrawAxes(title, "x (m)", "y (m)");
    return plan.GetFigure().EncodePng();
}

std::string
DrawMaps(const Scene& scene, const PlanMaps& maps)
{
    PlanFigure plan(maps.area, maps.layers.size());
    for (size_t index = 0; index < maps.layers.size(); ++index)
    {
        Panel panel = plan.MakePanel(index);
        DrawLayer(plan.GetFigure(), panel, maps, maps.layers[index]);
        for (const Wall& wall : scene.GetWalls())
        {
            plan.DrawWall(panel, wall, BLACK);
        }
        DrawAntennas(plan.GetFigure(), panel, maps.receivers, false);
        DrawAntennas(plan.GetFigure(), panel, maps.transmitters, true);
        panel.DrawAxes(maps.layers[index].title, "x (m)", "y (m)");
    }
    return plan.GetFigure().EncodePng();
}

} // namespace mrfdpf
