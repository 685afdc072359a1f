#include "formats/images/image.h"

#include "base/diagnostics.h"
#include "formats/files/file-kind.h"
#include "formats/files/text-file.h"

#include <algorithm>
#include <memory>

#ifdef MR_FDPF_HAVE_PNG
#include <png.h>
#endif
#ifdef MR_FDPF_HAVE_JPEG
#include <turbojpeg.h>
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
    RefuseWithout(file.file, "PNG", "libpng-dev");
#endif
}

/// @return the Exif orientation, from 1 for upright to 8
[[maybe_unused]] int
FindOrientation(const std::string& bytes)
{
    using namespace std::string_view_literals;
    constexpr size_t ORIENTATION_TAG = 0x112;
    const size_t mark = std::string_view(bytes).substr(0, 1 << 16).find("Exif\0\0"sv);
    const std::string exif = mark == std::string::npos ? "" : bytes.substr(mark + 6, 1 << 16);
    const auto read = [&](size_t at, size_t size) {
        size_t value = 0;
        for (size_t i = 0; i < size && at + size <= exif.size(); ++i)
        {
            value =
                value << 8 | static_cast<uint8_t>(exif[at + (exif[0] == 'M' ? i : size - 1 - i)]);
        }
        return value;
    };
    for (size_t entry = 0, table = read(4, 4); entry < read(table, 2); ++entry)
    {
        if (read(table + 2 + 12 * entry, 2) == ORIENTATION_TAG)
        {
            return static_cast<int>(std::clamp<size_t>(read(table + 10 + 12 * entry, 2), 1, 8));
        }
    }
    return 1;
}

/// Cameras and scanners store the picture as it came, and say how to turn it.
[[maybe_unused]] void
TurnUpright(Image& image, int orientation)
{
    const Image stored = image;
    const bool isSwapped = orientation > 4;
    const bool flipsX = orientation == 2 || orientation == 3 || orientation > 6;
    const bool flipsY =
        orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
    image.width = isSwapped ? stored.height : stored.width;
    image.height = isSwapped ? stored.width : stored.height;
    for (size_t i = 0; i < image.pixels.size(); ++i)
    {
        const size_t x = isSwapped ? i / image.width : i % image.width;
        const size_t y = isSwapped ? i % image.width : i / image.width;
        image.pixels[i] = stored.pixels[(flipsY ? stored.height - 1 - y : y) * stored.width +
                                        (flipsX ? stored.width - 1 - x : x)];
    }
}

void
ReadJpeg([[maybe_unused]] const std::string& bytes,
         [[maybe_unused]] Image& image,
         const Location& file)
{
#ifdef MR_FDPF_HAVE_JPEG
    const std::unique_ptr<void, decltype(&tjDestroy)> decoder(tjInitDecompress(), tjDestroy);
    const auto* data = reinterpret_cast<const unsigned char*>(bytes.data());
    std::array<int, 4> head{};
    if (tjDecompressHeader3(decoder.get(),
                            data,
                            bytes.size(),
                            &head[0],
                            &head[1],
                            &head[2],
                            &head[3]) == 0 &&
        head[0] > 0)
    {
        Allocate(image, head[0], head[1], file);
        if (tjDecompress2(decoder.get(),
                          data,
                          bytes.size(),
                          image.pixels[0].data(),
                          image.width,
                          0,
                          image.height,
                          TJPF_RGB,
                          TJFLAG_STOPONWARNING | TJFLAG_LIMITSCANS) == 0)
        {
            TurnUpright(image, FindOrientation(bytes));
            return;
        }
    }
    file.Fail("the JPEG is damaged, or is in CMYK: ", tjGetErrorStr2(decoder.get()));
#else
    RefuseWithout(file.file, "JPEG", "libturbojpeg0-dev");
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
    else if (bytes.rfind("\xFF\xD8", 0) == 0)
    {
        ReadJpeg(bytes, *this, {path});
    }
    else if (bytes.rfind("P5", 0) == 0 || bytes.rfind("P2", 0) == 0)
    {
        ReadPgm(bytes, *this, {path});
    }
    else
    {
        Location{path}.Fail("this is not a PNG, JPEG or PGM image; save it as PNG");
    }
}

} // namespace mrfdpf
