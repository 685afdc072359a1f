#ifndef MR_FDPF_VOLUME_GRID_WALL_STEPS_H
#define MR_FDPF_VOLUME_GRID_WALL_STEPS_H

#include "tree/lattice.h"
#include "volume/grid/graded-axis.h"
#include "volume/grid/tlm-air.h"

#include <map>

namespace mrfdpf
{

/// A cell of a slanted wall, along x and y, in the full cells that the wall was fitted to.
struct StepSize
{
    std::array<double, 2> stretch{1, 1}; ///< What its node takes
    std::array<double, 2> depth{1, 1};   ///< How much of the wall it must stand for

    bool IsFull() const
    {
        return stretch == StepSize().stretch && depth == stretch;
    }

    bool operator<(const StepSize& other) const
    {
        return std::tie(stretch, depth) < std::tie(other.stretch, other.depth);
    }
};

/// The staircase of a slanted wall, on cells that need not be even.
class WallSteps
{
  public:
    /// @param cells the wall's fitted thickness along its normal axis
    WallSteps(const Solid& wall, int cells, const GradedAxes& axes, double cellSize);

    bool Covers(const Index3& cell) const;

    /// The depths in each column and in each row add up to those of an even staircase.
    StepSize Measure(const Index3& cell);

  private:
    /// The wall is as many cells thick as it was fitted for, in each column and in each row.
    bool IsOnEndlessWall(const Index3& cell) const;

    /// @return what the wall lacks along an axis through a cell, as a factor on its cells' sizes
    double FindShortfall(const Index3& cell, int axis) const;

    Point GetCentre(const Index3& cell) const;

    Segment m_line;
    int m_normal;
    double m_slope;
    int m_cells;
    const GradedAxes& m_axes;
    double m_cellSize;
    std::array<std::map<int, double>, 2> m_shortfalls; ///< For each row, and for each column
};

/**
 * Half a cell of a dense medium takes far more than half of its loss and phase.
 * @param shareOfX the square of the x component of the wall's normal
 * @return the passive medium whose cell of that size takes them in proportion to its depth
 */
TlmMedium ResizeStep(TlmMedium medium, const StepSize& size, double shareOfX, const TlmAir& air);

} // namespace mrfdpf

#endif
