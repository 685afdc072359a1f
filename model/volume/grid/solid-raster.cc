#include "volume/grid/solid-raster.h"

#include "base/parallel.h"
#include "engine/slab-fit.h"
#include "volume/grid/equivalent-slab.h"

#include <map>

namespace mrfdpf
{

namespace
{

/// A solid on the cells.
struct Drawing
{
    const Solid* solid;
    Box box;
    SlabToFit slab;
    uint32_t medium{0};
    double opacity{0}; ///< Of a wall, in dB a cell
};

/// A solid's faces go to the nearest faces of cells, but it keeps the cell that holds its middle.
Box
FindCells(const Cuboid& solid, int normal, const GradedAxes& axes, const Cuboid& region)
{
    Box box;
    const Position middle = (region.Clamp(solid.low) + region.Clamp(solid.high)) * 0.5;
    for (const int axis : {0, 1, 2})
    {
        int first = axes[axis].FindFace(solid.low[axis]);
        int end = axes[axis].FindFace(solid.high[axis]);
        if (axis == normal || first == end)
        {
            first = std::min(first, axes[axis].FindCell(middle[axis] + 1e-9));
            end = std::max(end, axes[axis].FindCell(middle[axis] - 1e-9) + 1);
        }
        box.origin[axis] = first;
        box.size[axis] = end - first;
    }
    return box;
}

bool
IsBulky(const Solid& solid)
{
    const Position size = solid.box.GetSize();
    return solid.sort == Solid::Sort::BOX &&
           std::min(size[(solid.normal + 1) % 3], size[(solid.normal + 2) % 3]) <
               3 * size[solid.normal];
}

Drawing
Place(const Solid& solid, const VolumeLayout& layout, const GradedAxes& axes)
{
    Drawing drawing{&solid,
                    {},
                    {solid.layers,
                     layout.frequency,
                     layout.cellSize,
                     layout.GetWavenumber(),
                     {},
                     solid.normal,
                     IsBulky(solid),
                     {}}};
    if (!solid.slant)
    {
        drawing.box = FindCells(solid.box, solid.normal, axes, layout.region);
        for (int i = 0; i < drawing.box.size[solid.normal]; ++i)
        {
            drawing.slab.stretch.push_back(
                axes[solid.normal].GetStretch(drawing.box.origin[solid.normal] + i).real());
        }
        return drawing;
    }
    // Each cell of a staircase takes a wave only so far along the wall's normal.
    const Point direction = solid.slant->GetDirection();
    const double cosine = Round(std::max(std::abs(direction.x), std::abs(direction.y)), 100);
    const double step = cosine * layout.cellSize;
    const auto cells = std::max<size_t>(std::lround(solid.GetThickness() / step),
                                        CountFewestCells(solid.layers, layout.frequency));
    drawing.slab.stretch.assign(cells, cosine);
    const double slope =
        std::abs(solid.normal == 1 ? direction.y / direction.x : direction.x / direction.y);
    constexpr int LONGEST_RUN = 8;
    drawing.slab.steps = FindNearestSlope(slope, LONGEST_RUN);
    const Rectangle around =
        solid.box.InPlan().Grown((static_cast<double>(cells) / 2 + 1) * layout.cellSize);
    drawing.box = FindCells(Cuboid::Extrude(around, {solid.box.low.z, solid.box.high.z}),
                            -1,
                            axes,
                            layout.region);
    return drawing;
}

/// Numbers the drawings' media. @return them, with air first
std::vector<TlmMedium>
FitMedia(std::vector<Drawing>& drawings)
{
    std::map<std::tuple<std::string, double, std::vector<double>, int, bool, double>, size_t> known;
    std::vector<const Drawing*> distinct;
    for (Drawing& drawing : drawings)
    {
        const Solid& solid = *drawing.solid;
        if (solid.material != "air")
        {
            const SlabToFit& slab = drawing.slab;
            const auto [entry, isNew] =
                known.try_emplace({solid.material,
                                   Round(solid.GetThickness(), 1e9),
                                   slab.stretch,
                                   slab.isIsotropic ? 0 : slab.normal,
                                   slab.isIsotropic,
                                   slab.steps ? slab.steps->GetRatio() : -1},
                                  distinct.size());
            if (isNew)
            {
                distinct.push_back(&drawing);
            }
            drawing.medium = entry->second + 1;
        }
    }
    std::vector<TlmMedium> media(distinct.size() + 1);
    ParallelFor(distinct.size(), [&](size_t i) {
        const Solid& solid = *distinct[i]->solid;
        const EquivalentSlab fit = FitEquivalentSlab(distinct[i]->slab);
        WarnOfMisfit(fit.misfitDb, solid.GetThickness(), solid.material);
        media[i + 1] = fit.medium;
    });
    return media;
}

/// A slanted wall is as many cells thick as it was fitted for, in each column and in each row.
bool
Covers(const Drawing& drawing, const Index3& cell, const GradedAxes& axes, double cellSize)
{
    const std::optional<Segment>& line = drawing.solid->slant;
    if (!line)
    {
        return true;
    }
    const Point direction = line->GetDirection();
    const Point centre{axes[0].GetCentre(cell[0]), axes[1].GetCentre(cell[1])};
    const double along = (centre - line->from).Dot(direction);
    // The nudge settles ties alike all along a wall through the cells' centres.
    const double across = direction.Cross(centre - line->from) + 1e-6 * cellSize;
    const auto isNear = [&](int axis, double onLine) {
        return std::abs(axes[axis].CountSteps(onLine) -
                        axes[axis].CountSteps(axes[axis].GetCentre(cell[axis]))) <=
               static_cast<double>(drawing.slab.stretch.size()) / 2;
    };
    return along >= -cellSize / 2 && along <= line->GetLength() + cellSize / 2 &&
           (isNear(0, centre.x + across / direction.y) ||
            isNear(1, centre.y - across / direction.x));
}

void
WarnOfUnevenSteps(const Index3& cell, const GradedAxes& axes)
{
    if (axes[0].GetStepStretch(cell[0]).real() < 1 || axes[1].GetStepStretch(cell[1]).real() < 1)
    {
        WarnOnce("uneven steps",
                 "a slanted wall crosses cells that were narrowed for other solids, so faded "
                 "links through it may be off by several dB; if most walls are slanted, turn "
                 "the plan");
    }
}

} // namespace

SolidRaster
DrawSolids(const VolumeLayout& layout, const GradedAxes& axes, const Box& whole)
{
    std::vector<Drawing> drawings;
    drawings.reserve(layout.solids.size());
    for (const Solid& solid : layout.solids)
    {
        Drawing& drawing = drawings.emplace_back(Place(solid, layout, axes));
        if (solid.sort == Solid::Sort::WALL)
        {
            const SlabResponse slab = SolveSlab(solid.layers, layout.frequency, 0);
            drawing.opacity = ToLossDb(std::norm(slab.transmission)) /
                              static_cast<double>(drawing.slab.stretch.size());
        }
    }
    // Of two walls the more opaque counts, and of two boxes the later.
    std::stable_sort(drawings.begin(), drawings.end(), [](const Drawing& a, const Drawing& b) {
        return std::pair(a.solid->sort, a.opacity) < std::pair(b.solid->sort, b.opacity);
    });
    SolidRaster raster{FitMedia(drawings), std::vector<uint32_t>(whole.CountCells()), {}};
    for (const Drawing& drawing : drawings)
    {
        const bool isFittedToSteps =
            drawing.slab.steps && drawing.medium != 0 && !raster.media[drawing.medium].surface;
        if (isFittedToSteps)
        {
            raster.slanted.insert(drawing.medium);
        }
        drawing.box.ForEachCell([&](const Index3& cell) {
            if (Covers(drawing, cell, axes, layout.cellSize))
            {
                raster.cells[whole.IndexOf(cell)] = drawing.medium;
                if (isFittedToSteps)
                {
                    WarnOfUnevenSteps(cell, axes);
                }
            }
        });
    }
    return raster;
}

} // namespace mrfdpf
