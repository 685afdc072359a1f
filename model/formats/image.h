#ifndef MR_FDPF_FORMATS_IMAGE_H
#define MR_FDPF_FORMATS_IMAGE_H

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace mrfdpf
{

using Rgb = std::array<uint8_t, 3>;

/// A PNG or PGM picture, laid on white.
struct Image
{
    explicit Image(const std::string& path);

    int width{0};
    int height{0};
    std::vector<Rgb> pixels; ///< By rows from the top
};

} // namespace mrfdpf

#endif
