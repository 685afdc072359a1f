#ifndef MR_FDPF_PLANE_GRID_MODE_CHOICE_H
#define MR_FDPF_PLANE_GRID_MODE_CHOICE_H

#include "base/mr-fdpf-settings.h"
#include "plane/grid/plan-grid.h"

namespace mrfdpf
{

/// Which modes the trees of a plan pass.
struct ModeChoice
{
    /// Chooses so that the trees' error lies well below the tolerance. @param frequency the grid's
    ModeChoice(const Scene& scene, double frequency, const Settings& settings);

    /// @return the modes of the grid's panels
    PanelRule FindModes(const PlanGrid& grid, int threads) const;

    /// @return the tree's shape, with the modes of its panels
    std::shared_ptr<const TreeShape> MakeShape(const PlanGrid& grid, int threads) const;

    /// @return the choice as text, for a key
    std::string Describe() const;

    static bool KeepsAllPorts(const Settings& settings);

    double threshold{0}; ///< The weakest mode to keep, as a share of the strongest; 0 keeps all
    double headroom{0};  ///< How far above the grid's frequency the modes serve, as a share of it
};

} // namespace mrfdpf

#endif
