#include "grid/solid-raster.h"

#include "grid/equivalent-slab.h"
#include "grid/slab-fit.h"
#include "tree/parallel.h"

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
    double halfWidth; ///< Of a slanted wall, in metres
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
                    0,
                    {solid.layers,
                     layout.frequency,
                     layout.cellSize,
                     layout.GetWavenumber(),
                     {},
                     solid.normal,
                     solid.slant || IsBulky(solid)}};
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
    drawing.halfWidth = static_cast<double>(cells) * layout.cellSize *
                        std::max(std::abs(direction.x), std::abs(direction.y)) / 2;
    const Rectangle around = solid.box.InPlan().Grown(drawing.halfWidth + layout.cellSize);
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
    std::map<std::tuple<std::string, double, std::vector<double>, int, bool>, size_t> known;
    std::vector<const Drawing*> distinct;
    for (Drawing& drawing : drawings)
    {
        const Solid& solid = *drawing.solid;
        if (solid.material != "air")
        {
            const SlabToFit& slab = drawing.slab;
            const auto [entry, isNew] = known.try_emplace({solid.material,
                                                           Round(solid.GetThickness(), 1e9),
                                                           slab.stretch,
                                                           slab.isIsotropic ? 0 : slab.normal,
                                                           slab.isIsotropic},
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
        if (solid.slant && !fit.medium.surface)
        {
            WarnOnce("slanted wall in space",
                     "in 3D a wall that follows neither x nor y is a staircase, and the loss "
                     "through it is off by 1 to 5 dB; "
                     "if most walls are slanted, turn the plan");
        }
        media[i + 1] = fit.medium;
    });
    return media;
}

bool
Covers(const Drawing& drawing, const Point& centre, double cellSize)
{
    const std::optional<Segment>& line = drawing.solid->slant;
    if (!line)
    {
        return true;
    }
    // The nudge settles ties alike all along a wall through the cells' centres.
    const double along = (centre - line->from).Dot(line->GetDirection());
    const double across = line->GetDirection().Cross(centre - line->from) + 1e-6 * cellSize;
    return std::abs(across) <= drawing.halfWidth && along >= -cellSize / 2 &&
           along <= line->GetLength() + cellSize / 2;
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
    SolidRaster raster{FitMedia(drawings), std::vector<uint32_t>(whole.CountCells())};
    for (const Drawing& drawing : drawings)
    {
        drawing.box.ForEachCell([&](const Index3& cell) {
            if (Covers(drawing,
                       {axes[0].GetCentre(cell[0]), axes[1].GetCentre(cell[1])},
                       layout.cellSize))
            {
                raster.cells[whole.IndexOf(cell)] = drawing.medium;
            }
        });
    }
    return raster;
}

} // namespace mrfdpf
