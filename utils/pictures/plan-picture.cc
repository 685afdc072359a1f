#include "pictures/plan-picture.h"

#include "pictures/original-picture.h"
#include "pictures/plan-figure.h"

#include <map>
#include <set>

namespace mrfdpf
{
namespace
{

/// @return round limits that leave out the extremes, such as the -300 dB inside a metal shaft
std::pair<double, double>
FindColorRange(std::vector<double> values)
{
    constexpr double WIDEST = 80;
    std::sort(values.begin(), values.end());
    const double top = values[values.size() - 1 - values.size() / 500];
    const double bottom = values[values.size() / 50];
    const double step = top - bottom < 10 ? 1 : 5;
    const double highest = step * std::ceil(top / step);
    return {std::clamp(step * std::floor(bottom / step), highest - WIDEST, highest - step),
            highest};
}

void
DrawLayer(Figure& figure, Plot& plot, const PlanMaps& maps, const MapLayer& layer)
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
    figure.DrawImage(pixels, maps.columns, plot.GetFrame());
    if (!layer.label.empty())
    {
        plot.DrawColorBar(lowest, highest, layer.label);
        return;
    }
    std::vector<std::pair<std::string, Color>> legend;
    for (size_t i = 0; i < maps.transmitters.size(); ++i)
    {
        legend.emplace_back(Concat("tx ", i + 1), GetCategoryColor(i));
    }
    plot.DrawLegend(legend);
}

void
DrawOutline(Plot& plot, const Cuboid& box, const Color& color)
{
    const auto [low, high] = box.InPlan();
    plot.DrawCurve({low, {high.x, low.y}, high, {low.x, high.y}, low}, color, 2);
}

void
NameDoors(Figure& figure, Plot& plot, const Scene& scene, size_t storey)
{
    constexpr Color INK{0, 0.35, 0.15};
    for (const Door& door : scene.GetDoors())
    {
        const Segment& line = door.leaf.line;
        if (door.leaf.storey == storey)
        {
            const Point along = line.to - line.from;
            const bool isLevel = std::abs(along.x) > std::abs(along.y);
            plot.DrawCurve({line.from, line.to}, INK, 1);
            figure.DrawText(door.name,
                            plot.ToPixels(line.from + along * 0.5) +
                                (isLevel ? Point{0, -5} : Point{5, 0}),
                            isLevel ? Point{0.5, 1} : Point{0, 0.5},
                            INK);
        }
    }
}

void
DrawAntennas(PlanFigure& plan, const Plot& plot, const std::vector<Position>& all, bool transmit)
{
    for (size_t i = 0; i < all.size(); ++i)
    {
        plan.DrawAntenna(plot, all[i], Concat(i + 1), transmit);
    }
}

} // namespace

std::string
DrawScene(const Scene& scene, const Rectangle& solved, const std::string& title)
{
    Rectangle area = solved;
    for (const auto& original : scene.originals)
    {
        area = IncludeOriginal(*original, area);
    }
    constexpr size_t MOST_PLOTS = 40; // Cairo's pictures end at 32767 pixels
    const size_t storeys = std::clamp<size_t>(scene.GetStoreys().size(), 1, MOST_PLOTS);
    PlanFigure plan(area, storeys);
    std::map<size_t, Color> colors;
    for (size_t storey = 0; storey < storeys; ++storey)
    {
        Plot plot = plan.MakePlot(storeys - 1 - storey);
        std::set<size_t> shown;
        Legend legend;
        for (const auto& original : scene.originals)
        {
            DrawOriginal(*original, storey, area, plan.GetFigure(), plot, legend);
        }
        const auto choose = [&](size_t material) {
            const Color color =
                colors.try_emplace(material, GetCategoryColor(colors.size())).first->second;
            if (shown.insert(material).second)
            {
                legend.emplace_back(scene.GetMaterials()[material].name, color);
            }
            return color;
        };
        for (const Wall& wall : scene.GetWalls())
        {
            if (wall.storey == storey)
            {
                plan.DrawWall(plot, wall, choose(wall.material));
            }
        }
        for (const auto& [box, material] : scene.GetSpace().boxes)
        {
            if (!scene.GetStoreyHeights(storey).Meet({box.low.z, box.high.z}).IsEmpty())
            {
                DrawOutline(plot, box, choose(material));
            }
        }
        const bool hasSlab = !scene.GetStoreys().empty() && scene.GetStoreys()[storey].slab;
        if (hasSlab && !scene.GetStoreys()[storey].slab->holes.empty())
        {
            legend.emplace_back("hole", BLACK);
            for (const Rectangle& hole : scene.GetStoreys()[storey].slab->holes)
            {
                DrawOutline(plot, Cuboid::Extrude(hole, {}), BLACK);
                plot.DrawCurve({hole.low, hole.high}, BLACK, 1);
            }
        }
        NameDoors(plan.GetFigure(), plot, scene, storey);
        plot.DrawLegend(legend);
        DrawScaleBar(plan.GetFigure(), plot);
        plot.DrawAxes(storeys > 1
                          ? Concat(title, ": floor at ", scene.GetStoreys()[storey].elevation, " m")
                          : title,
                      "x (m)",
                      "y (m)");
    }
    return plan.GetFigure().EncodePng();
}

std::string
DrawMaps(const Scene& scene, const PlanMaps& maps)
{
    PlanFigure plan(maps.area, maps.layers.size());
    for (size_t index = 0; index < maps.layers.size(); ++index)
    {
        Plot plot = plan.MakePlot(index);
        DrawLayer(plan.GetFigure(), plot, maps, maps.layers[index]);
        plan.DrawStorey(plot, scene, maps.height, BLACK);
        for (const FilledBox& filled :
             maps.showsBoxes ? scene.GetSpace().boxes : std::vector<FilledBox>())
        {
            DrawOutline(plot, filled.box, BLACK);
        }
        for (const Point& person : maps.people)
        {
            plan.GetFigure().DrawDisc(plot.ToPixels(person), 6, WHITE);
            plan.GetFigure().DrawDisc(plot.ToPixels(person), 4.5, BLACK);
        }
        DrawAntennas(plan, plot, maps.receivers, false);
        DrawAntennas(plan, plot, maps.transmitters, true);
        plot.DrawAxes(maps.layers[index].title, "x (m)", "y (m)");
    }
    return plan.GetFigure().EncodePng();
}

} // namespace mrfdpf
