#ifndef MR_FDPF_SCENE_WALL_LEAVES_H
#define MR_FDPF_SCENE_WALL_LEAVES_H

#include "scene/scene.h"

namespace mrfdpf
{

/**
 * Makes one wall of walls that lie face to face, over the stretch that they share. Drawn apart,
 * each would reflect at the faces between them. Leaves of two materials become layers, unless the
 * two sides reflect so unlike that one layered wall cannot stand for both.
 */
Scene JoinLeaves(const Scene& scene, double frequency);

} // namespace mrfdpf

#endif
