#include "formats/image.h"

#include "base/diagnostics.h"
#include "formats/text-file.h"

#include <algorithm>
#include <memory>

#ifdef MR_FDPF_HAVE_PNG
#include <png.h>
#endif

namespace mrfdpf
{
namespace
{

void
Allocate(Image& image, double width, double height, const Location& file)
{
    constexpr double MAX_PIXELS = 64e6;
    if (!(width >= 1 && height >= 1 && width * height <= MAX_PIXELS))
    {
        file.Fail("the image has ", width, " x ", height, " pixels; the limit is 64 million");
    }
    image.width = static_cast<int>(width);
    image.height = static_cast<int>(height);
    image.pixels.assign(static_cast<size_t>(image.width) * image.height, {255, 255, 255});
}

void
ReadPng([[maybe_unused]] const std::string& bytes,
        [[maybe_unused]] Image& image,
        const Location& file)
{
#ifdef MR_FDPF_HAVE_PNG
    png_image png{};
    png.version = PNG_IMAGE_VERSION;
    const std::unique_ptr<png_image, decltype(&png_image_free)> closer(&png, png_image_free);
    if (png_image_begin_read_from_memory(&png, bytes.data(), bytes.size()) != 0)
    {
        Allocate(image, png.width, png.height, file);
        png.format = PNG_FORMAT_RGB;
        png.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
        if (png_image_finish_read(&png, nullptr, image.pixels.data(), 0, nullptr) != 0)
        {
            return;
        }
    }
    file.Fail("the PNG is damaged: ", png.message);
#else
    file.Fail("this build cannot read PNG; install libpng-dev and build again");
#endif
}

void
ReadPgm(const std::string& bytes, Image& image, const Location& file)
{
    std::istringstream stream(bytes.substr(2));
    const auto number = [&] {
        for (std::string comment; (stream >> std::ws).peek() == '#';)
        {
            std::getline(stream, comment);
        }
        long value = 0;
        if (!(stream >> value) || value < 0)
        {
            file.Fail("the PGM is damaged or cut short");
        }
        return value;
    };
    const auto width = static_cast<double>(number());
    Allocate(image, width, static_cast<double>(number()), file);
    const long white = number();
    if (white < 1 || white > 65535)
    {
        file.Fail("a PGM's highest value must be from 1 to 65535, not ", white);
    }
    stream.get();
    for (Rgb& pixel : image.pixels)
    {
        long value = bytes[1] == '2' ? number() : stream.get();
        value = bytes[1] == '5' && white > 255 ? value * 256 + stream.get() : value;
        if (!stream)
        {
            file.Fail("the PGM is damaged or cut short");
        }
        pixel.fill(static_cast<uint8_t>(std::min(value, white) * 255 / white));
    }
}

} // namespace

Image::Image(const std::string& path)
{
    const std::string bytes = ReadFile(path);
    if (bytes.rfind("\x89PNG", 0) == 0)
    {
        ReadPng(bytes, *this, {path});
    }
    else if (bytes.rfind("P5", 0) == 0 || bytes.rfind("P2", 0) == 0)
    {
        ReadPgm(bytes, *this, {path});
    }
    else
    {
        Location{path}.Fail("this is not a PNG or PGM image; save it as PNG");
    }
}

} // namespace mrfdpf
