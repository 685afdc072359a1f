#ifndef MR_FDPF_PLANE_GRID_PANEL_MODES_H
#define MR_FDPF_PLANE_GRID_PANEL_MODES_H

#include "plane/grid/plan-grid.h"

namespace mrfdpf
{

/// The sides of a fine panel and of a coarse one, in cells.
constexpr int PANEL_SIDE = 32;
constexpr int COARSE_PANEL_SIDE = 128;

/**
 * Finds the modes that can reach each panel of a plan from a wavelength away, walls included. They
 * serve all lower frequencies too.
 * @param offset of the highest frequency, from the layout's
 * @param threshold the weakest mode to keep, as a share of the strongest one's amplitude
 */
PanelRule FindPanelModes(const PlanGrid& grid, double offset, double threshold);

} // namespace mrfdpf

#endif
