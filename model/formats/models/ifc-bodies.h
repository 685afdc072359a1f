#ifndef MR_FDPF_FORMATS_MODELS_IFC_BODIES_H
#define MR_FDPF_FORMATS_MODELS_IFC_BODIES_H

#include "formats/models/ifc-curves.h"
#include "formats/models/model.h"

namespace mrfdpf
{

/// Metres and radians for each of a file's units.
struct IfcUnits
{
    double metres{1};
    double radians{1};
};

/// Adds the bodies and voids of a product's shape, in metres. Throws UnreadGeometry.
void AddIfcBodies(const StepValue& product, const IfcUnits& units, Element& element);

} // namespace mrfdpf

#endif
