#ifndef MR_FDPF_PICTURES_ORIGINAL_PICTURE_H
#define MR_FDPF_PICTURES_ORIGINAL_PICTURE_H

#include "pictures/plot.h"
#include "scene/original.h"

namespace mrfdpf
{

using Legend = std::vector<std::pair<std::string, Color>>;

/// @return the area, widened for what was left out near it
Rectangle IncludeOriginal(const Original& original, const Rectangle& area);

/// Draws a storey's original, with what was left out in a colour of its own.
void DrawOriginal(const Original& original,
                  size_t storey,
                  const Rectangle& area,
                  Figure& figure,
                  Plot& plot,
                  Legend& legend);

/// Draws a bar of a round length, in the corner of a plot whose unit is the metre.
void DrawScaleBar(Figure& figure, const Plot& plot);

} // namespace mrfdpf

#endif
