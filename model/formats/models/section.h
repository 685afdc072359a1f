#ifndef MR_FDPF_FORMATS_MODELS_SECTION_H
#define MR_FDPF_FORMATS_MODELS_SECTION_H

#include "formats/models/model.h"
#include "formats/shapes/region.h"

namespace mrfdpf
{

/// What a level plane cuts.
struct Section
{
    Region solid;
    std::vector<Path> sheets; ///< Faces that close round no solid

    /// @return the sheets, and the solid's outlines
    std::vector<Path> ListLines() const;
};

/// @param widest metres; a closed body that is broader is a room, and its faces are sheets
Section CutElement(const Element& element, double z, double widest);

/// @return the areas of an element's level faces, by their z in millimetres
std::map<long long, Region> FindLevelFaces(const Element& element);

/// @return an element for each set of faces that hang together
std::vector<Element> SplitElement(const Element& element);

} // namespace mrfdpf

#endif
