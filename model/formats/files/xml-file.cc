#include "formats/files/xml-file.h"

#ifdef MR_FDPF_HAVE_PUGIXML

#include <algorithm>
#include <map>

namespace mrfdpf
{
namespace
{

/// Illustrator keeps namespaces and styles in entities. One pass, so that none can multiply.
std::string
ExpandEntities(const std::string& text, const Location& file)
{
    constexpr size_t LONGEST_ENTITY = 1000;
    constexpr size_t MOST_BYTES = size_t{256} << 20;
    std::map<std::string, std::string> entities;
    for (size_t at = 0; (at = text.find("<!ENTITY", at)) != std::string::npos; ++at)
    {
        std::istringstream declaration(text.substr(at + 8, LONGEST_ENTITY));
        std::string name;
        std::string value;
        char quote = 0;
        if (declaration >> name >> quote && (quote == '"' || quote == '\'') &&
            std::getline(declaration, value, quote))
        {
            entities.try_emplace(name, value);
        }
    }
    std::string expanded;
    size_t done = 0;
    for (size_t at = 0; !entities.empty() && (at = text.find('&', at)) != std::string::npos; ++at)
    {
        const std::string rest = text.substr(at + 1, 64);
        const auto entity = entities.find(rest.substr(0, rest.find(';')));
        if (entity != entities.end() && at >= done)
        {
            expanded.append(text, done, at - done).append(entity->second);
            done = std::min(text.size(), at + entity->first.size() + 2);
        }
        if (expanded.size() > MOST_BYTES)
        {
            file.Fail("the entities expand past the limit of ", MOST_BYTES >> 20, " MB");
        }
    }
    return expanded.append(text, done);
}

} // namespace

XmlFile::XmlFile(const std::string& path,
                 std::string text,
                 const std::string& rootTag,
                 const std::string& format)
    : m_path(path)
{
    text = ExpandEntities(text, {path});
    for (size_t at = 0; (at = text.find('\n', at)) != std::string::npos; ++at)
    {
        m_lineEnds.push_back(static_cast<ptrdiff_t>(at));
    }
    const pugi::xml_parse_result result =
        m_document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!result || GetTag(GetRoot()) != rootTag)
    {
        Locate(result.offset)
            .Fail("this is not ",
                  format,
                  ": ",
                  result ? "no " + rootTag + " element" : result.description());
    }
}

Location
XmlFile::Locate(ptrdiff_t offset) const
{
    return {m_path,
            1 + static_cast<int>(std::lower_bound(m_lineEnds.begin(), m_lineEnds.end(), offset) -
                                 m_lineEnds.begin())};
}

std::string
GetTag(const pugi::xml_node& node)
{
    const std::string name = node.name();
    return name.substr(name.find(':') + 1);
}

} // namespace mrfdpf

#endif
