#ifndef MR_FDPF_PLANE_BLOCK_MAP_H
#define MR_FDPF_PLANE_BLOCK_MAP_H

#include "engine/engine.h"
#include "plane/fields/plan-solver.h"
#include "tree/block-modes.h"

namespace mrfdpf
{

/// Statistics of the tree's blocks of about five wavelengths, from their inward flows alone.
class BlockMap
{
  public:
    /// The field's moments over a block's air.
    struct Moments
    {
        Box box;
        double power{0};
        double envelope{0};
        std::vector<double> modePowers; ///< Of the block's modes, strongest first; none at a source
    };

    explicit BlockMap(PlanSolver& solver);

    /// Only a block that holds part of the source is solved down to its cells.
    std::vector<Moments> Solve(const Source& source, const Box& area);

    /// @return the statistics of the block that holds each point
    std::vector<BlockField> Map(const Point& from, const std::vector<Point>& to);

  private:
    std::vector<Eigen::Index> ListAirCells(const Box& box) const;

    PlanSolver& m_solver;
    size_t m_mostCells;
};

} // namespace mrfdpf

#endif
