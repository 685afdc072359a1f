#include "plane/grid/wall-raster.h"

#include "base/parallel.h"
#include "engine/slab-fit.h"

#include <map>
#include <numeric>
#include <set>

namespace mrfdpf
{
namespace
{

/// @return the tangent of the angle to the nearer axis, rounded so that like walls share a fit
double
GetSlope(const Wall& wall)
{
    const double steps =
        wall.line.GetLength() > 1.5 ? 120 : 6; // Traced plans have many short walls
    const Point along = wall.line.to - wall.line.from;
    const double x = std::abs(along.x);
    const double y = std::abs(along.y);
    return Round(std::min(x, y) / std::max(x, y), steps);
}

const DrawnWall*
FindFitted(const WallToFit& wall, const std::vector<DrawnWall>& fitted)
{
    const auto describe = [](const WallToFit& real) {
        const BuiltWall& built = real.built;
        return std::tuple(real.slope,
                          built.tolerance,
                          built.adjustment.addedLossDb,
                          built.adjustment.permittivityFactor);
    };
    const auto found = std::find_if(fitted.begin(), fitted.end(), [&](const DrawnWall& known) {
        const std::vector<Layer>& layers = known.real.built.layers;
        return describe(known.real) == describe(wall) &&
               std::equal(layers.begin(),
                          layers.end(),
                          wall.built.layers.begin(),
                          wall.built.layers.end(),
                          [](const Layer& a, const Layer& b) {
                              return a.permittivity == b.permittivity && a.thickness == b.thickness;
                          });
    });
    return found == fitted.end() ? nullptr : &*found;
}

/// Fits each distinct wall once. @param fitOfWall is set to each wall's index into the result
std::vector<DrawnWall>
FitWalls(const Scene& scene,
         const std::vector<Wall>& walls,
         const GridLayout& layout,
         GridUse use,
         const std::vector<DrawnWall>& fitted,
         std::vector<size_t>& fitOfWall)
{
    constexpr size_t MOST_SIZING_FITS = 16;
    constexpr size_t MOST_FRESH_FITS = 100;
    std::map<std::tuple<size_t, double, double, double, double, double>, size_t> known;
    std::vector<DrawnWall> fits;
    std::vector<const Wall*> examples;
    std::vector<size_t> plainOfFit;
    const auto find = [&](const Wall& wall,
                          const Adjustment& adjustment,
                          std::optional<size_t> plain) {
        const auto [entry, isNew] = known.try_emplace({wall.material,
                                                       wall.thickness,
                                                       GetSlope(wall),
                                                       wall.tolerance,
                                                       adjustment.addedLossDb,
                                                       adjustment.permittivityFactor},
                                                      fits.size());
        if (isNew)
        {
            const BuiltWall built{scene.GetLayers(wall.material, wall.thickness, layout.frequency),
                                  wall.tolerance,
                                  adjustment};
            fits.push_back(
                {{built, layout.frequency, layout.cellSize, layout.GetWavenumber(), GetSlope(wall)},
                 {}});
            examples.push_back(&wall);
            plainOfFit.push_back(plain.value_or(entry->second));
        }
        return entry->second;
    };
    for (const Wall& wall : walls)
    {
        fitOfWall.push_back(find(wall, wall.adjustment, find(wall, {}, std::nullopt)));
    }
    if (use == GridUse::SIZING && fits.size() > MOST_SIZING_FITS)
    {
        std::for_each(fits.begin(), fits.end(), [](DrawnWall& wall) {
            wall.fit = SketchWall(wall.real);
        });
        return fits;
    }
    // Measured thicknesses are seldom equal. Among many, the first of each width in cells leads.
    std::vector<size_t> leaderOfFit(fits.size());
    std::iota(leaderOfFit.begin(), leaderOfFit.end(), 0);
    const size_t plainFits = std::set(plainOfFit.begin(), plainOfFit.end()).size();
    std::map<std::tuple<size_t, double, double, int>, size_t> leaders;
    for (const auto& [key, i] : known)
    {
        if (plainOfFit[i] == i && plainFits > MOST_FRESH_FITS)
        {
            const WallToFit& real = fits[i].real;
            leaderOfFit[i] = leaders
                                 .try_emplace({examples[i]->material,
                                               real.slope,
                                               real.built.tolerance,
                                               SketchWall(real).cells},
                                              i)
                                 .first->second;
        }
    }
    for (const int round : {0, 1, 2})
    {
        ParallelFor(fits.size(), [&](size_t i) {
            if (round == (plainOfFit[i] != i ? 2 : leaderOfFit[i] != i ? 1 : 0))
            {
                auto& [real, fit] = fits[i];
                const DrawnWall* same = FindFitted(real, fitted);
                fit = same         ? same->fit
                      : round == 0 ? FitEquivalentWall(real)
                      : round == 1 ? FitLikeWall(real, fits[leaderOfFit[i]].fit)
                                   : FitAdjustedWall(real, fits[plainOfFit[i]].fit);
            }
        });
    }
    // An adjusted wall was calibrated with the misfit that it has.
    for (size_t i = 0; i < fits.size(); ++i)
    {
        WarnOfMisfit(plainOfFit[i] == i ? fits[i].fit.misfitDb : 0,
                     examples[i]->thickness,
                     scene.GetMaterials()[examples[i]->material].name);
    }
    return fits;
}

class Canvas
{
  public:
    Canvas(const GridLayout& layout, std::vector<uint32_t>& cells)
        : m_layout(layout),
          m_box(layout.GetBox()),
          m_cells(cells)
    {
        m_cells.resize(m_box.CountCells());
    }

    void DrawWall(const Segment& line, int cellsAcross, uint32_t medium)
    {
        Segment path{m_layout.ToCells(line.from), m_layout.ToCells(line.to)};
        const bool steep = std::abs(path.to.y - path.from.y) > std::abs(path.to.x - path.from.x);
        if (steep)
        {
            path = {{path.from.y, path.from.x}, {path.to.y, path.to.x}};
        }
        if (path.to.x < path.from.x)
        {
            std::swap(path.from, path.to);
        }
        const Point direction = path.GetDirection();
        const double missing = std::max(0.0, 1 - path.GetLength()) / 2; // No wall may vanish
        const double columns = m_box.size[steep ? 1 : 0];
        const auto first = static_cast<int>(std::max(0.0, path.from.x - cellsAcross - 1));
        const auto last = static_cast<int>(std::min(columns, path.to.x + cellsAcross + 1));
        for (int column = first; column <= last; ++column)
        {
            // The nudge settles ties alike in each column of a wall through cell corners.
            const double centre =
                path.from.y + (column - path.from.x) * direction.y / direction.x + 1e-6;
            const auto lowest = static_cast<int>(std::floor(centre - cellsAcross / 2.0 + 1));
            for (int row = lowest; row < lowest + cellsAcross; ++row)
            {
                const double along = (Point{1.0 * column, 1.0 * row} - path.from).Dot(direction);
                if (along >= -missing && along < path.GetLength() + missing)
                {
                    Paint(steep ? Index3{row, column, 0} : Index3{column, row, 0}, medium);
                }
            }
        }
    }

    /// Paints each cell that the line passes through.
    void DrawSeam(const Segment& line, uint32_t medium)
    {
        const int steps = static_cast<int>(4 * line.GetLength() / m_layout.cellSize) + 1;
        for (int step = 0; step <= steps; ++step)
        {
            const Point point = line.from + (line.to - line.from) * (1.0 * step / steps);
            Paint(m_layout.FindCell(point + Point{1, 1} * (1e-6 * m_layout.cellSize)), medium);
        }
    }

  private:
    void Paint(const Index3& cell, uint32_t medium)
    {
        if (m_box.Contains(cell))
        {
            uint32_t& painted = m_cells[m_box.IndexOf(cell)];
            painted = std::max(painted, medium);
        }
    }

    const GridLayout& m_layout;
    Box m_box;
    std::vector<uint32_t>& m_cells;
};

} // namespace

WallRaster
DrawWalls(const Scene& scene,
          const JoinedWalls& joined,
          const GridLayout& layout,
          GridUse use,
          const std::vector<DrawnWall>& fitted)
{
    std::vector<size_t> fitOfWall;
    const std::vector<DrawnWall> fits =
        FitWalls(scene, joined.walls, layout, use, fitted, fitOfWall);
    std::vector<size_t> byOpacity(fits.size());
    std::iota(byOpacity.begin(), byOpacity.end(), 0);
    const auto opacity = [&](size_t i) {
        const EquivalentWall& fit = fits[i].fit;
        return std::tuple(fit.lossDb / fit.cells,
                          fit.medium.permittivity.real(),
                          fit.medium.permeability[0].imag());
    };
    std::sort(byOpacity.begin(), byOpacity.end(), [&](size_t a, size_t b) {
        return opacity(a) < opacity(b);
    });
    WallRaster raster;
    std::vector<uint32_t> mediumOfFit(fits.size());
    for (const size_t fit : byOpacity)
    {
        raster.kinds.push_back(fits[fit]);
        mediumOfFit[fit] = raster.kinds.size();
    }

    Canvas canvas(layout, raster.cells);
    for (size_t i = 0; i < joined.walls.size(); ++i)
    {
        canvas.DrawWall(joined.walls[i].line,
                        fits[fitOfWall[i]].fit.cells,
                        mediumOfFit[fitOfWall[i]]);
        raster.kindOfWall.push_back(mediumOfFit[fitOfWall[i]] - 1);
    }
    for (const Joint& joint : joined.joints)
    {
        const uint32_t own = mediumOfFit[fitOfWall[joint.wall]];
        const uint32_t weaker = std::min(own, mediumOfFit[fitOfWall[joint.other]]);
        const double depth =
            std::min(2 * layout.cellSize, joined.walls[joint.wall].line.GetLength());
        canvas.DrawSeam({joint.end + joint.inward * depth, joint.end}, weaker);
        canvas.DrawSeam({joint.end, joint.onOther}, weaker);
    }
    return raster;
}

} // namespace mrfdpf
