#ifndef MR_FDPF_FORMATS_IMAGES_IMAGE_H
#define MR_FDPF_FORMATS_IMAGES_IMAGE_H

#include "formats/shapes/colors.h"

#include <string>
#include <vector>

namespace mrfdpf
{

/// A PNG, JPEG or PGM picture as a viewer shows it, laid on white.
struct Image
{
    explicit Image(const std::string& path);

    int width{0};
    int height{0};
    std::vector<Rgb> pixels; ///< By rows from the top
};

} // namespace mrfdpf

#endif
