#ifndef MR_FDPF_FORMATS_MODELS_READERS_H
#define MR_FDPF_FORMATS_MODELS_READERS_H

#include "formats/models/model.h"

namespace mrfdpf
{

// Each is meant to run through ReadInChild().

/// Reads OBJ, PLY, STL or glTF. Its materials and buffers must lie in its folder or under it.
Model ReadMeshes(const std::string& path);

/// Reads a Mitsuba scene as Sionna does, with the meshes and scenes that it names.
Model ReadMitsuba(const std::string& path, const std::string& text);

/// Reads IFC 2X3 or 4, as STEP text.
Model ReadIfc(const std::string& path, const std::string& text);

} // namespace mrfdpf

#endif
