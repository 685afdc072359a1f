#ifndef MR_FDPF_VOLUME_GRID_SOLIDS_H
#define MR_FDPF_VOLUME_GRID_SOLIDS_H

#include "scene/scene.h"

namespace mrfdpf
{

/// A wall, a slab or a box, as the 3D grid draws it.
struct Solid
{
    /// Where solids overlap, the later sort counts.
    enum class Sort
    {
        WALL,
        SLAB,
        BOX
    };

    Sort sort{Sort::WALL};
    Cuboid box;                   ///< Around it; it may be endless
    int normal{0};                ///< The axis across it, or the nearest
    std::optional<Segment> slant; ///< The centre line of a wall that follows no axis
    std::vector<Layer> layers;
    std::string material;

    double GetThickness() const;

    /// @return how far a slanted wall moves along its normal axis, for each metre along the other
    double GetSlope() const;

    /// @return whether a line passes through its middle plane
    bool Parts(const Position& a, const Position& b) const;
};

/// @return the solids that touch the scene's bounds, with the walls' joints closed
std::vector<Solid> ListSolids(const Scene& scene, double frequency, double cellSize);

/// @return the box that the 3D engine must solve: the bounds, or else all that is in the scene
Cuboid FindExtent(const Scene& scene);

} // namespace mrfdpf

#endif
