#ifndef MR_FDPF_FORMATS_FILES_TEXT_FILE_H
#define MR_FDPF_FORMATS_FILES_TEXT_FILE_H

#include <string>

namespace mrfdpf
{

/// @return the bytes of a file, which must be within the size limit for inputs
std::string ReadFile(const std::string& path);

/// @return a file as UTF-8 with \n line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252
std::string ReadTextFile(const std::string& path);

/// The same for bytes that have been read. @param codePage that the file declares, as "CP936"
std::string DecodeText(const std::string& bytes,
                       const std::string& path,
                       const std::string& codePage = "");

/// @return the extension in lower case, with its dot
std::string GetExtension(const std::string& path);

/// @return `path` as seen from the folder of the file that names it
std::string ResolvePath(const std::string& path, const std::string& namedIn);

} // namespace mrfdpf

#endif
