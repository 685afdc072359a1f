#ifndef MR_FDPF_FORMATS_WALLS_STATED_LENGTHS_H
#define MR_FDPF_FORMATS_WALLS_STATED_LENGTHS_H

#include "formats/shapes/drawing.h"

namespace mrfdpf
{

/// What the dimensions of a drawing agree on, or else the sizes that its rooms are labelled with.
struct Dimensioning
{
    double perUnit{0};      ///< Their value for each unit of the drawing
    bool isInMetres{false}; ///< Or else they are bare numbers
    size_t count{0};
    double tolerance{0.01};
};

std::optional<Dimensioning> FindDimensioning(const Drawing& drawing);

/// @return 100 for a text with 1:100, and 48 for one with 1/4" = 1'-0"
std::optional<double> ParsePaperScale(const std::string& text);

/// @return the different scales that a drawing's texts state
std::vector<double> FindPaperScales(const Drawing& drawing);

} // namespace mrfdpf

#endif
