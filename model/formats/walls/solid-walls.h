#ifndef MR_FDPF_FORMATS_WALLS_SOLID_WALLS_H
#define MR_FDPF_FORMATS_WALLS_SOLID_WALLS_H

#include "formats/shapes/region.h"
#include "formats/walls/pieces.h"

namespace mrfdpf
{

/// @return straight walls that together fill a region, along its length wherever it has one
std::vector<Piece> TraceSolid(const Region& solid);

/// @return the least piece along the longest edge that holds the whole region
Piece FindEnvelope(const Region& region);

/// @return whether most of a region is wider than this, as a room is and a wall is not
bool IsBroad(const Region& region, double width);

} // namespace mrfdpf

#endif
