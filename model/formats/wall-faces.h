#ifndef MR_FDPF_FORMATS_WALL_FACES_H
#define MR_FDPF_FORMATS_WALL_FACES_H

#include "scene/scene.h"

namespace mrfdpf
{

/**
 * Finds walls that are drawn as two faces. Parallel lines, the closest first, become one wall along
 * their middle, which is carried on into corners and joints. Lines across a wall's end are dropped.
 * @param widest metres between two faces
 * @return walls with their measured thickness, and the other lines with a thickness of 0
 */
std::vector<Wall> PairFaces(const std::vector<Segment>& lines, double widest);

} // namespace mrfdpf

#endif
