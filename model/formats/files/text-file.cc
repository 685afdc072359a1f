#include "formats/files/text-file.h"

#include "base/diagnostics.h"
#include "base/text.h"

#include <algorithm>
#include <array>
#include <boost/algorithm/string/replace.hpp>
#include <boost/locale/encoding_utf.hpp>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iconv.h>

namespace mrfdpf
{
namespace
{

using namespace std::string_view_literals;

constexpr size_t MAX_FILE_BYTES = size_t{128} << 20;

std::optional<std::string>
ConvertToUtf8(std::string bytes, const char* encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<intptr_t>(converter) == -1)
    {
        return std::nullopt;
    }
    std::string text(3 * bytes.size(), '\0');
    char* in = bytes.data();
    char* out = text.data();
    size_t inLeft = bytes.size();
    size_t outLeft = text.size();
    iconv(converter, &in, &inLeft, &out, &outLeft);
    iconv_close(converter);
    text.resize(text.size() - outLeft);
    return inLeft == 0 ? std::optional(text) : std::nullopt;
}

/// @return the UTF-16 or UTF-32 form that the bytes are marked as or look like, or null
const char*
FindWideEncoding(const std::string& bytes)
{
    if (StartsWith(bytes, "\xFF\xFE\0\0"sv) || StartsWith(bytes, "\0\0\xFE\xFF"sv))
    {
        return "UTF-32";
    }
    if (StartsWith(bytes, "\xFF\xFE") || StartsWith(bytes, "\xFE\xFF"))
    {
        return "UTF-16";
    }
    if (bytes.size() >= 4 && (bytes[0] == 0) != (bytes[1] == 0))
    {
        return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
    }
    return nullptr;
}

bool
IsUtf8(const std::string& bytes)
{
    using Traits = boost::locale::utf::utf_traits<char>;
    for (auto at = bytes.begin(); at != bytes.end();)
    {
        const auto letter = Traits::decode(at, bytes.end());
        if (letter == boost::locale::utf::illegal || letter == boost::locale::utf::incomplete)
        {
            return false;
        }
    }
    return true;
}

/// East Asian letters take three bytes in UTF-8, but their code pages' pairs can pass for two.
bool
OnlyLooksLikeUtf8(const std::string& bytes, const std::string& codePage)
{
    const auto startsLongLetter = [](unsigned char byte) { return byte >= 0xE0; };
    return StartsWith(codePage, "CP9") &&
           std::none_of(bytes.begin(), bytes.end(), startsLongLetter) &&
           ConvertToUtf8(bytes, codePage.c_str());
}

std::string
Decode(const std::string& bytes, const Location& file, const std::string& codePage)
{
    if (StartsWith(bytes, "PK\x03\x04") || StartsWith(bytes, "\xD0\xCF\x11\xE0"))
    {
        file.Fail("this is a workbook or an archive, not text; save it as CSV");
    }
    std::optional<std::string> text = bytes;
    const char* wide = FindWideEncoding(bytes);
    if (wide || !IsUtf8(bytes) || OnlyLooksLikeUtf8(bytes, codePage))
    {
        text = ConvertToUtf8(bytes,
                             wide               ? wide
                             : codePage.empty() ? "WINDOWS-1252"
                                                : codePage.c_str());
    }
    if (!text || text->find('\0') != std::string::npos)
    {
        file.Fail("this is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8");
    }
    if (!wide && codePage.empty() && *text != bytes)
    {
        WarnOnce("code page of " + file.file,
                 file.file + " is not UTF-8 and is read as Windows-1252; if names come out "
                             "wrong, save it as UTF-8");
    }
    return *text;
}

} // namespace

std::string
ReadFile(const std::string& path)
{
    const Location file{path};
    std::error_code error;
    if (std::filesystem::is_directory(path, error))
    {
        file.Fail("this is a folder, not a file");
    }
    const auto checkSize = [&](size_t size) {
        if (size > MAX_FILE_BYTES)
        {
            file.Fail("the file is larger than the limit of ", MAX_FILE_BYTES >> 20, " MB");
        }
    };
    const auto size = std::filesystem::file_size(path, error);
    checkSize(error ? 0 : size);
    std::ifstream stream(path, std::ios::binary);
    if (!stream)
    {
        file.Fail("cannot open the file: ", std::strerror(errno));
    }
    std::string bytes;
    std::array<char, 1 << 16> chunk{};
    while (stream.read(chunk.data(), chunk.size()).gcount() > 0)
    {
        bytes.append(chunk.data(), stream.gcount());
        checkSize(bytes.size()); // A pipe has no size beforehand
    }
    if (stream.bad())
    {
        file.Fail("cannot read the file: ", std::strerror(errno));
    }
    return bytes;
}

std::string
ReadTextFile(const std::string& path)
{
    return DecodeText(ReadFile(path), path);
}

std::string
DecodeText(const std::string& bytes, const std::string& path, const std::string& codePage)
{
    constexpr auto BYTE_ORDER_MARK = "\xEF\xBB\xBF"sv;
    constexpr char DOS_END_OF_FILE = '\x1A';
    std::string text = Decode(bytes, {path}, codePage);
    while (StartsWith(text, BYTE_ORDER_MARK))
    {
        text.erase(0, BYTE_ORDER_MARK.size());
    }
    if (!text.empty() && text.back() == DOS_END_OF_FILE)
    {
        text.pop_back();
    }
    boost::replace_all(text, "\r\n", "\n");
    std::replace(text.begin(), text.end(), '\r', '\n');
    return text;
}

std::string
GetExtension(const std::string& path)
{
    return NormalizeName(std::filesystem::path(path).extension());
}

std::string
ResolvePath(const std::string& path, const std::string& namedIn)
{
    const std::filesystem::path folder = std::filesystem::path(namedIn).parent_path();
    std::error_code error;
    if (std::filesystem::exists(folder / path, error))
    {
        return folder / path;
    }
    return folder / boost::replace_all_copy(path, "\\", "/");
}

} // namespace mrfdpf
