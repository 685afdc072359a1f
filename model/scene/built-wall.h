#ifndef MR_FDPF_SCENE_BUILT_WALL_H
#define MR_FDPF_SCENE_BUILT_WALL_H

#include "scene/material.h"

namespace mrfdpf
{

/// Shares of a plane wave's power.
struct WallPowers
{
    double transmitted{0};
    double reflected{0};
};

/// A wall whose thickness varies, so that it sits on no resonance.
struct BuiltWall
{
    std::vector<Layer> layers; ///< As stated, before any adjustment
    double tolerance{0}; ///< The thickness's standard deviation; at most a quarter of it counts
    Adjustment adjustment{};

    /**
     * The mean over its thicknesses. The unadjusted transmission stays within half a decibel of the
     * stated slab's, by which users check a wall.
     * @param angle from the normal, in radians
     */
    WallPowers Scatter(double frequency, double angle) const;
};

} // namespace mrfdpf

#endif
