#ifndef MR_FDPF_SCENE_WALL_JOINTS_H
#define MR_FDPF_SCENE_WALL_JOINTS_H

#include "scene/scene.h"

namespace mrfdpf
{

/// The end of one wall, where it touches another.
struct Joint
{
    size_t wall{0};
    size_t other{0};
    Point end;
    Point inward;  ///< The direction from the end into its own wall
    Point onOther; ///< The nearest point of the other's centre line
};

/// The walls that lie on a grid, made ready to draw.
struct JoinedWalls
{
    std::vector<Wall> walls;
    std::vector<size_t> sources; ///< Of each, its index among the walls that were given
    std::vector<Joint> joints;
};

/**
 * Finds where walls touch, and carries them on to each other's centre lines and round outer
 * corners. A free end on or past the user's bounds goes on through the absorbing border.
 * @param whole the grid, with its border
 */
JoinedWalls JoinWalls(const std::vector<Wall>& walls,
                      const std::optional<Rectangle>& bounds,
                      const Rectangle& whole);

} // namespace mrfdpf

#endif
