#ifndef MR_FDPF_PLANE_GRID_GRID_LAYOUT_H
#define MR_FDPF_PLANE_GRID_GRID_LAYOUT_H

#include "scene/scene.h"
#include "tree/lattice.h"

namespace mrfdpf
{

/// Where the cells of a plan lie. Making one allocates nothing, however large the plan.
struct GridLayout
{
    /// The automatic scale stays within this. It is fixed, so each machine chooses alike.
    static constexpr double CELL_BUDGET = 4e6;

    /// @param scale the frequency scale, or 0 for the smallest whole one within the budget
    GridLayout(const Scene& scene, double frequency, double scale, double pointsPerWavelength);

    double CountCells() const
    {
        return columns * rows;
    }

    Box GetBox() const
    {
        return {{0, 0, 0}, {static_cast<int>(columns), static_cast<int>(rows), 1}};
    }

    /// @return the cells inside the absorbing border
    Box GetInterior() const;

    /// @return a point in units of cells, in which cell centres have whole coordinates
    Point ToCells(const Point& point) const
    {
        return (point - origin) * (1 / cellSize);
    }

    Point GetCentre(const Index3& cell) const
    {
        return origin + Point{1.0 * cell[0], 1.0 * cell[1]} * cellSize;
    }

    Index3 FindCell(const Point& point) const;

    /// @return radians a cell, at an offset in hertz, which the scale leaves as it is
    double GetWavenumber(double offset = 0) const
    {
        return 2 * PI * (frequency / scale + offset) * cellSize / SPEED_OF_LIGHT;
    }

    double frequency;
    double scale{1};
    double cellSize{0};
    Rectangle region; ///< Antennas in here are solved exactly
    Point origin;     ///< The centre of cell (0, 0)
    double columns{0};
    double rows{0};
    int border{0}; ///< Depth of the absorbing border, in cells
};

} // namespace mrfdpf

#endif
