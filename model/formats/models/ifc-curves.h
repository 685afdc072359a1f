#ifndef MR_FDPF_FORMATS_MODELS_IFC_CURVES_H
#define MR_FDPF_FORMATS_MODELS_IFC_CURVES_H

#include "formats/models/step-file.h"
#include "formats/shapes/paths.h"

namespace mrfdpf
{

/// Thrown at a kind of geometry that is not read, or that refers to itself.
struct UnreadGeometry
{
    std::string type;
};

/// Takes a point, a direction, or a list of numbers.
Position ReadIfcVector(const StepValue& value, const Position& fallback = {});

/// Takes an axis placement, a local placement or a transformation operator.
SpaceMap ReadIfcPlacement(const StepValue& value, int depth = 0);

/// @param radians the file's unit of angles
Path TraceIfcCurve(const StepValue& curve, double radians, int depth = 0);

/// @return each area of a profile: its outline, and then its holes
std::vector<std::vector<Path>> TraceIfcProfile(const StepValue& profile,
                                               double radians,
                                               int depth = 0);

void CheckIfcDepth(const StepValue& value, int depth);

} // namespace mrfdpf

#endif
