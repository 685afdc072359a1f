#ifndef MR_FDPF_FORMATS_FILES_FILE_KIND_H
#define MR_FDPF_FORMATS_FILES_FILE_KIND_H

#include <string>

namespace mrfdpf
{

enum class FileKind
{
    TABLE,
    YAML,
    DXF,
    SVG,
    PDF,
    IMAGE,
    MITSUBA,
    MESH,
    IFC
};

/// Goes by the first bytes, and then by the extension. Refuses a known format that is not read,
/// with how to convert it.
FileKind IdentifyFile(const std::string& path);

/// @return the first bytes of a file; none of a pipe, which can be read only once
std::string PeekFile(const std::string& path);

/// Says that this build lacks a library.
[[noreturn]] void RefuseWithout(const std::string& path,
                                const std::string& format,
                                const std::string& packages);

} // namespace mrfdpf

#endif
