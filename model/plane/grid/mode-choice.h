#ifndef MR_FDPF_PLANE_GRID_MODE_CHOICE_H
#define MR_FDPF_PLANE_GRID_MODE_CHOICE_H

#include "engine/mode-accuracy.h"
#include "plane/grid/plan-grid.h"

namespace mrfdpf
{

/// Which modes the trees of a plan pass.
struct ModeChoice : ModeAccuracy
{
    /// @param frequency the grid's
    ModeChoice(const Scene& scene, double frequency, const Settings& settings);

    /// @return the modes of the grid's panels
    PanelRule FindModes(const PlanGrid& grid, int threads) const;

    /// @return the tree's shape, with the modes of its panels
    std::shared_ptr<const TreeShape> MakeShape(const PlanGrid& grid, int threads) const;
};

} // namespace mrfdpf

#endif
