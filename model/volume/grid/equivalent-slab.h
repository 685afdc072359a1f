#ifndef MR_FDPF_VOLUME_GRID_EQUIVALENT_SLAB_H
#define MR_FDPF_VOLUME_GRID_EQUIVALENT_SLAB_H

#include "engine/slope.h"
#include "scene/material.h"
#include "volume/grid/tlm-node.h"

namespace mrfdpf
{

/// A real wall or slab, and the cells in space that have to stand for it.
struct SlabToFit
{
    std::vector<Layer> layers;
    double frequency{0};         ///< The true one, whatever the frequency scale
    double cellSize{0};          ///< Metres
    double wavenumber{0};        ///< On the grid, in radians a cell
    std::vector<double> stretch; ///< Of each cell across it
    int normal{0};               ///< The axis across it
    bool isIsotropic{false};     ///< For a solid that waves enter along other axes too
    std::optional<Slope> steps;  ///< Of the staircase that stands for a slanted wall
};

struct EquivalentSlab
{
    TlmMedium medium;
    double misfitDb{0}; ///< The transmission's worst error up to 60 degrees, in either polarization
};

/**
 * A material that the grid resolves gets its true node. Any other gets lines like those of air, and
 * passive complex loads that are fitted to the exact slab, over angles and both polarizations.
 */
EquivalentSlab FitEquivalentSlab(const SlabToFit& slab);

/// One cell makes a great loss by cancellation, which fails off its angle and frequency.
int CountFewestCells(const std::vector<Layer>& layers, double frequency);

} // namespace mrfdpf

#endif
