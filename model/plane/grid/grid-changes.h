#ifndef MR_FDPF_PLANE_GRID_GRID_CHANGES_H
#define MR_FDPF_PLANE_GRID_GRID_CHANGES_H

#include "engine/engine.h"
#include "plane/grid/plan-grid.h"

namespace mrfdpf
{

/**
 * How the lattice's equations L change with the unknowns of one wall or one area. For any two
 * fields, u' dL v is a weighted sum of products of their values, or of their steps between cells.
 */
struct GridChange
{
    static constexpr Eigen::Index NO_CELL = -1;

    std::vector<std::array<Eigen::Index, 2>> terms; ///< A cell, and the one to subtract, if any
    Eigen::MatrixXcf weights; ///< A row for each unknown, a column for each term
    Eigen::Index column{0};   ///< Of the first unknown
};

/// @param scene that the grid was drawn from
std::vector<GridChange> ListGridChanges(const PlanGrid& grid,
                                        const Scene& scene,
                                        const SlopeColumns& columns);

} // namespace mrfdpf

#endif
