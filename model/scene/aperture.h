#ifndef MR_FDPF_SCENE_APERTURE_H
#define MR_FDPF_SCENE_APERTURE_H

#include "scene/scene.h"

namespace mrfdpf
{

/**
 * Kirchhoff's integral over a slab's holes, with the rest of it opaque.
 * @return the amplitude over that of free space; 0 unless the ends are on two sides of its middle
 */
Complex PassHoles(const Slab& slab, const Position& a, const Position& b, double frequency);

} // namespace mrfdpf

#endif
