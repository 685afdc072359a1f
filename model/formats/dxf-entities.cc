#include "formats/dxf-entities.h"

#include "base/text.h"
#include "formats/text-file.h"

#include <algorithm>
#include <boost/locale/encoding_utf.hpp>
#include <cmath>

namespace mrfdpf
{
namespace
{

/// Releases before 2007 write other scripts as \U+5899.
std::string
Unescape(std::string text)
{
    constexpr size_t LENGTH = 7;
    for (size_t at = 0; (at = text.find("\\U+", at)) != std::string::npos; ++at)
    {
        const std::string digits = text.substr(at + 3, 4);
        if (digits.size() == 4 &&
            digits.find_first_not_of("0123456789abcdefABCDEF") == std::string::npos)
        {
            const std::u32string letter(1, static_cast<char32_t>(std::stoul(digits, nullptr, 16)));
            text.replace(at, LENGTH, boost::locale::conv::utf_to_utf<char>(letter));
        }
    }
    return text;
}

std::string
FindCodePage(const std::string& bytes)
{
    const size_t name = bytes.find("ANSI_", std::min(bytes.find("$DWGCODEPAGE"), bytes.size()));
    const std::string rest = name == std::string::npos ? "" : bytes.substr(name + 5, 4);
    return rest.empty() ? "" : "CP" + rest.substr(0, rest.find_first_not_of("0123456789"));
}

std::vector<DxfEntity>
ReadRecords(const std::string& path)
{
    const std::string bytes = ReadFile(path);
    if (bytes.rfind("AutoCAD Binary DXF", 0) == 0 || bytes.rfind("AC10", 0) == 0)
    {
        Location{path}.Fail("this is binary DXF or DWG; convert it by saving as ASCII DXF in a CAD "
                            "program, or with LibreDWG's dwg2dxf");
    }
    std::istringstream lines(DecodeText(bytes, path, FindCodePage(bytes)));
    std::vector<DxfEntity> records;
    Location where{path, 1};
    for (std::string code, value; std::getline(lines, code); where.line += 2)
    {
        if (Trim(code).empty())
        {
            --where.line;
            continue;
        }
        const double number = ParseNumber(code).value_or(NAN);
        if (!(std::abs(number) < 1e4) || number != std::round(number))
        {
            where.Fail("expected a DXF group code, not ", Quote(code));
        }
        std::getline(lines, value);
        if (number == 0)
        {
            records.push_back({NormalizeName(value), where, {}});
            if (records.back().type == "eof")
            {
                return records;
            }
        }
        else if (!records.empty() && number < 310) // Higher codes hold no geometry
        {
            records.back().groups.emplace_back(static_cast<int>(number), Unescape(Trim(value)));
        }
    }
    if (records.empty() || records.back().type != "endsec")
    {
        where.Fail("the DXF ends early; it may be cut short");
    }
    return records;
}

void
AddEntity(DxfEntity record, std::vector<DxfEntity>& entities)
{
    constexpr int SPLINE_FRAME = 16;
    if (record.type != "vertex")
    {
        if (record.type == "polyline")
        {
            // Its own point is a dummy, and its vertices follow as records.
            auto& groups = record.groups;
            groups.erase(std::remove_if(groups.begin(),
                                        groups.end(),
                                        [](const auto& group) {
                                            return group.first == 10 || group.first == 20;
                                        }),
                         groups.end());
        }
        entities.push_back(std::move(record));
    }
    else if (!entities.empty() && entities.back().type == "polyline" &&
             !record.HasFlag(SPLINE_FRAME))
    {
        for (const int code : {10, 20, 42})
        {
            record.GetNumber(code); // So that a bad number is reported on its own line
            entities.back().groups.emplace_back(
                code,
                record.GetText(code).empty() ? "0" : record.GetText(code));
        }
    }
}

} // namespace

std::string
DxfEntity::GetText(int code) const
{
    const auto found = std::find_if(groups.begin(), groups.end(), [code](const auto& group) {
        return group.first == code;
    });
    return found == groups.end() ? "" : found->second;
}

double
DxfEntity::ToNumber(const std::string& value) const
{
    std::string text = value;
    std::replace(text.begin(), text.end(), ',', '.'); // Some exporters follow the locale
    const double number = ParseNumber(text).value_or(NAN);
    if (!std::isfinite(number))
    {
        where.Fail("the entity that starts here has ",
                   Quote(value),
                   " where a finite number belongs");
    }
    return number;
}

double
DxfEntity::GetNumber(int code, double fallback) const
{
    const std::string text = GetText(code);
    return text.empty() ? fallback : ToNumber(text);
}

bool
DxfEntity::HasFlag(int bit) const
{
    return std::fmod(std::floor(GetNumber(70) / bit), 2) == 1;
}

DxfFile::DxfFile(const std::string& path)
{
    std::vector<DxfEntity>* target = nullptr;
    for (DxfEntity& record : ReadRecords(path))
    {
        if (record.type == "section")
        {
            target = NormalizeName(record.GetText(2)) == "entities" ? &entities : nullptr;
            for (size_t i = 0; i + 1 < record.groups.size(); ++i)
            {
                if (NormalizeName(record.groups[i].second) == "$insunits")
                {
                    units = static_cast<int>(
                        std::clamp(record.ToNumber(record.groups[i + 1].second), 0.0, 99.0));
                }
            }
        }
        else if (record.type == "block")
        {
            Block& block = blocks[NormalizeName(record.GetText(2))];
            block.head = std::move(record);
            target = &block.entities;
        }
        else if (record.type == "endblk" || record.type == "endsec")
        {
            target = nullptr;
        }
        else if (target)
        {
            AddEntity(std::move(record), *target);
        }
    }
}

} // namespace mrfdpf
