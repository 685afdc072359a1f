#include "volume/grid/solid-raster.h"

#include "base/parallel.h"
#include "engine/slab-fit.h"
#include "volume/grid/equivalent-slab.h"
#include "volume/grid/wall-steps.h"

#include <map>

namespace mrfdpf
{

namespace
{

/// A solid on the cells.
struct PlacedSolid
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

PlacedSolid
Place(const Solid& solid, const VolumeLayout& layout, const GradedAxes& axes)
{
    PlacedSolid placed{&solid,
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
        placed.box = FindCells(solid.box, solid.normal, axes, layout.region);
        for (int i = 0; i < placed.box.size[solid.normal]; ++i)
        {
            placed.slab.stretch.push_back(
                axes[solid.normal].GetStretch(placed.box.origin[solid.normal] + i).real());
        }
        return placed;
    }
    // Each cell of a staircase takes a wave only so far along the wall's normal.
    const Point direction = solid.slant->GetDirection();
    const double cosine = Round(std::max(std::abs(direction.x), std::abs(direction.y)), 100);
    const double step = cosine * layout.cellSize;
    const auto cells = std::max<size_t>(std::lround(solid.GetThickness() / step),
                                        CountFewestCells(solid.layers, layout.frequency));
    placed.slab.stretch.assign(cells, cosine);
    constexpr int LONGEST_RUN = 8;
    placed.slab.steps = FindNearestSlope(solid.GetSlope(), LONGEST_RUN);
    const Rectangle around =
        solid.box.InPlan().Grown((static_cast<double>(cells) / 2 + 1) * layout.cellSize);
    placed.box = FindCells(Cuboid::Extrude(around, {solid.box.low.z, solid.box.high.z}),
                           -1,
                           axes,
                           layout.region);
    return placed;
}

Matter
DescribeMatter(const PlacedSolid& placed)
{
    constexpr double GUIDING_NEPERS = 0.06; // A cell
    const SlabToFit& slab = placed.slab;
    const SlabResponse exact = SolveSlab(slab.layers, slab.frequency, 0);
    if (IsConductor(exact))
    {
        return {placed.medium, true, false, slab.steps.has_value(), {}};
    }
    const double nepers =
        -std::log(std::norm(exact.transmission) / (1 - std::norm(exact.reflection))) / 2;
    return {placed.medium,
            false,
            nepers < GUIDING_NEPERS * static_cast<double>(slab.stretch.size()),
            slab.steps.has_value(),
            slab.isIsotropic ? 0b111U
            : slab.steps     ? 0b011U
                             : 1U << slab.normal};
}

/// Numbers the solids' media, and gives the raster those, with air first.
void
FitMedia(std::vector<PlacedSolid>& solids, SolidUse use, SolidRaster& raster)
{
    std::map<std::tuple<std::string, double, std::vector<double>, int, bool, double>, size_t> known;
    std::vector<const PlacedSolid*> distinct;
    for (PlacedSolid& placed : solids)
    {
        const Solid& solid = *placed.solid;
        if (solid.material != "air")
        {
            const SlabToFit& slab = placed.slab;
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
                distinct.push_back(&placed);
            }
            placed.medium = entry->second + 1;
        }
    }
    raster.media.resize(distinct.size() + 1);
    raster.matters.resize(distinct.size() + 1);
    ParallelFor(distinct.size(), [&](size_t i) {
        raster.matters[i + 1] = DescribeMatter(*distinct[i]);
        if (use == SolidUse::SOLVING || raster.matters[i + 1].isConductor)
        {
            const Solid& solid = *distinct[i]->solid;
            const EquivalentSlab fit = FitEquivalentSlab(distinct[i]->slab);
            WarnOfMisfit(fit.misfitDb, solid.GetThickness(), solid.material);
            raster.media[i + 1] = fit.medium;
        }
    });
}

/// A slanted wall's media for cells that are not full, by the fitted medium and the cell's size.
using ResizedMedia = std::map<std::pair<uint32_t, StepSize>, uint32_t>;

uint32_t
FindStepMedium(const PlacedSolid& placed,
               const StepSize& size,
               ResizedMedia& resized,
               SolidRaster& raster)
{
    if (size.IsFull())
    {
        return placed.medium;
    }
    const auto [entry, isNew] = resized.try_emplace({placed.medium, size}, raster.media.size());
    if (isNew)
    {
        const double shareOfNormal = std::pow(placed.slab.steps.value().GetCosine(), 2);
        raster.media.push_back(
            ResizeStep(raster.media[placed.medium],
                       size,
                       placed.slab.normal == 0 ? shareOfNormal : 1 - shareOfNormal,
                       TlmAir(placed.slab.wavenumber)));
        raster.matters.push_back(raster.matters[placed.medium]);
    }
    return entry->second;
}

void
WarnOfUnevenSteps(const StepSize& size)
{
    if (size.stretch != StepSize().stretch)
    {
        WarnOnce("uneven steps",
                 "a slanted wall crosses cells that were narrowed for other solids, so faded "
                 "links through it may be off by a few dB; if most walls are slanted, turn "
                 "the plan");
    }
}

} // namespace

SolidRaster
DrawSolids(const VolumeLayout& layout, const GradedAxes& axes, const Box& whole, SolidUse use)
{
    std::vector<PlacedSolid> solids;
    solids.reserve(layout.solids.size());
    for (const Solid& solid : layout.solids)
    {
        PlacedSolid& placed = solids.emplace_back(Place(solid, layout, axes));
        if (solid.sort == Solid::Sort::WALL)
        {
            const SlabResponse slab = SolveSlab(solid.layers, layout.frequency, 0);
            placed.opacity = ToLossDb(std::norm(slab.transmission)) /
                             static_cast<double>(placed.slab.stretch.size());
        }
    }
    // Of two walls the more opaque counts, and of two boxes the later.
    std::stable_sort(solids.begin(), solids.end(), [](const PlacedSolid& a, const PlacedSolid& b) {
        return std::pair(a.solid->sort, a.opacity) < std::pair(b.solid->sort, b.opacity);
    });
    SolidRaster raster;
    raster.cells.resize(whole.CountCells());
    FitMedia(solids, use, raster);
    ResizedMedia resized;
    for (const PlacedSolid& placed : solids)
    {
        std::optional<WallSteps> steps;
        if (placed.solid->slant)
        {
            const auto cells = static_cast<int>(placed.slab.stretch.size());
            steps.emplace(*placed.solid, cells, axes, layout.cellSize);
        }
        const Box& box = placed.box;
        Box{box.origin, {box.size[0], box.size[1], 1}}.ForEachCell([&](Index3 cell) {
            if (steps && !steps->Covers(cell))
            {
                return;
            }
            uint32_t medium = placed.medium;
            if (steps && medium != 0 && !raster.media[medium].surface)
            {
                const StepSize size = steps->Measure(cell);
                medium = FindStepMedium(placed, size, resized, raster);
                raster.slanted.insert(medium);
                if (use == SolidUse::SOLVING)
                {
                    WarnOfUnevenSteps(size);
                }
            }
            for (; cell[2] < box.origin[2] + box.size[2]; ++cell[2])
            {
                raster.cells[whole.IndexOf(cell)] = medium;
            }
        });
    }
    return raster;
}

} // namespace mrfdpf
