#ifndef MR_FDPF_FORMATS_DRAWINGS_READERS_H
#define MR_FDPF_FORMATS_DRAWINGS_READERS_H

#include "formats/shapes/drawing.h"

namespace mrfdpf
{

// Each loads nothing from outside the file, and is meant to run through ReadInChild().

/// @param text decoded by DecodeDxf()
Drawing ReadDxf(const std::string& path, const std::string& text);

/// @return the bytes as UTF-8, by the code page that they declare
std::string DecodeDxf(const std::string& path, const std::string& bytes);

Drawing ReadSvg(const std::string& path, const std::string& text);

/// @param page from 1; 0 is the only one
Drawing ReadPdf(const std::string& path, const std::string& bytes, int page);

} // namespace mrfdpf

#endif
