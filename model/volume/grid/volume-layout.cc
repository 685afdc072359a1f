#include "volume/grid/volume-layout.h"

#include "volume/grid/equivalent-slab.h"

#include <set>

namespace mrfdpf
{
namespace
{

/// A solid gives up a plane this close to a larger solid's, in cells, rather than add a sliver.
constexpr double CLOSEST_PLANES = 0.4;

double
CountBetween(double low, double high, double cellSize)
{
    return std::max(1.0, std::ceil((high - low) / cellSize - 1e-6));
}

/// @return the bounds, a cell of air around them, and the whole thickness of all that touches them
Cuboid
FindRegion(const Scene& scene, const std::vector<Solid>& solids, double cellSize)
{
    const Cuboid extent = FindExtent(scene);
    Cuboid region = extent;
    for (const Solid& solid : solids)
    {
        for (const int axis : {0, 1, 2})
        {
            const bool across = solid.slant ? axis < 2 : axis == solid.normal;
            // A box is no sheet: where it leaves the bounds, it goes on without end.
            const double reach =
                across && solid.sort != Solid::Sort::BOX ? solid.GetThickness() + cellSize : 0;
            region.low[axis] =
                std::min(region.low[axis], std::max(solid.box.low[axis], extent.low[axis] - reach));
            region.high[axis] = std::max(region.high[axis],
                                         std::min(solid.box.high[axis], extent.high[axis] + reach));
        }
    }
    const auto& reflections = scene.GetSpace().reflections;
    for (const int axis : {0, 1, 2})
    {
        region.low[axis] =
            reflections[size_t{2} * axis] ? extent.low[axis] : region.low[axis] - cellSize;
        region.high[axis] =
            reflections[2 * axis + 1] ? extent.high[axis] : region.high[axis] + cellSize;
    }
    return region;
}

/// @return the planes that a solid would have along an axis
std::vector<double>
ListWantedPlanes(const Solid& solid, int axis, const VolumeLayout& layout)
{
    const double low = solid.box.low[axis];
    const double high = solid.box.high[axis];
    if (axis != solid.normal || solid.slant)
    {
        const bool hasTrueEdges = solid.sort == Solid::Sort::BOX || axis == 2;
        return hasTrueEdges ? std::vector{low, high} : std::vector<double>{};
    }
    const int fewest = CountFewestCells(solid.layers, layout.frequency);
    const int cells = CountBetween(low, high, layout.cellSize) < fewest ? fewest : 1;
    std::vector<double> planes(cells + 1);
    for (int i = 0; i <= cells; ++i)
    {
        planes[i] = low + (high - low) * i / cells;
    }
    return planes;
}

std::vector<double>
ChoosePlanes(const VolumeLayout& layout, int axis)
{
    const auto importance = [&](const Solid* solid) {
        const Position size =
            layout.region.Clamp(solid->box.high) - layout.region.Clamp(solid->box.low);
        return std::pair(solid->normal == axis, size[(axis + 1) % 3] * size[(axis + 2) % 3]);
    };
    std::vector<const Solid*> solids;
    solids.reserve(layout.solids.size());
    for (const Solid& solid : layout.solids)
    {
        solids.push_back(&solid);
    }
    std::stable_sort(solids.begin(), solids.end(), [&](const Solid* a, const Solid* b) {
        return importance(a) > importance(b);
    });
    std::set<double> planes{layout.region.low[axis], layout.region.high[axis]};
    for (const Solid* solid : solids)
    {
        std::vector<double> clear;
        for (const double plane : ListWantedPlanes(*solid, axis, layout))
        {
            const auto above = planes.upper_bound(plane);
            if (above != planes.begin() && above != planes.end() &&
                std::min(*above - plane, plane - *std::prev(above)) >
                    CLOSEST_PLANES * layout.cellSize)
            {
                clear.push_back(plane);
            }
        }
        planes.insert(clear.begin(), clear.end());
    }
    return {planes.begin(), planes.end()};
}

} // namespace

VolumeLayout::VolumeLayout(const Scene& scene,
                           double trueFrequency,
                           double frequencyScale,
                           double pointsPerWavelength)
    : frequency(trueFrequency),
      scale(frequencyScale),
      cellSize(GetWavelength() / pointsPerWavelength),
      solids(ListSolids(scene, frequency, cellSize)),
      reflections(scene.GetSpace().reflections),
      region(FindRegion(scene, solids, cellSize))
{
    // With fewer, the lattice's checkerboard mode cannot be told from a wave.
    constexpr double FEWEST_POINTS = 5;
    if (pointsPerWavelength < FEWEST_POINTS)
    {
        throw InputError(Concat("the 3D engine needs at least ",
                                FEWEST_POINTS,
                                " points per wavelength, not ",
                                pointsPerWavelength));
    }
    for (const int axis : {0, 1, 2})
    {
        planes[axis] = ChoosePlanes(*this, axis);
    }
}

std::array<double, 3>
VolumeLayout::CountCells() const
{
    std::array<double, 3> cells{};
    for (const int axis : {0, 1, 2})
    {
        cells[axis] = CountBorder(axis, 0) + CountBorder(axis, 1);
        for (size_t i = 1; i < planes[axis].size(); ++i)
        {
            cells[axis] += CountBetween(planes[axis][i - 1], planes[axis][i], cellSize);
        }
    }
    return cells;
}

std::vector<double>
VolumeLayout::ListFaces(int axis) const
{
    std::vector<double> faces;
    for (size_t i = 1; i < planes[axis].size(); ++i)
    {
        const double low = planes[axis][i - 1];
        const double count = CountBetween(low, planes[axis][i], cellSize);
        for (int cell = 0; cell < count; ++cell)
        {
            faces.push_back(low + (planes[axis][i] - low) * cell / count);
        }
    }
    faces.push_back(planes[axis].back());
    return faces;
}

} // namespace mrfdpf
