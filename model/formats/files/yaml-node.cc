#include "formats/files/yaml-node.h"

#include "base/text.h"
#include "formats/files/text-file.h"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <cmath>
#include <filesystem>
#include <set>
#include <yaml-cpp/yaml.h>

namespace mrfdpf
{

YamlNode::YamlNode(const YAML::Node& node, Location location, std::string key)
    : m_node(std::make_shared<YAML::Node>(node)),
      m_location(std::move(location)),
      m_key(std::move(key))
{
}

YamlNode
YamlNode::Load(const std::string& path)
{
    // YAML forbids tabs as indentation, which editors insert; no value here depends on them.
    std::string text = boost::replace_all_copy(ReadTextFile(path), "\t", "    ");
    boost::replace_all(text, "\u00A0", " ");
    std::vector<YAML::Node> documents;
    try
    {
        documents = YAML::LoadAll(text);
    }
    catch (const YAML::Exception& error)
    {
        Location{path, error.mark.line + 1}.Fail("this is not valid YAML: ", error.msg);
    }
    if (documents.empty() || documents.front().IsNull())
    {
        Location{path}.Fail("the file is empty");
    }
    for (size_t i = 1; i < documents.size(); ++i)
    {
        if (!documents[i].IsNull())
        {
            Location{path, documents[i].Mark().line + 1}.Fail("a second YAML document starts here");
        }
    }
    return {documents.front(), {path, documents.front().Mark().line + 1}, "the file"};
}

bool
YamlNode::IsText() const
{
    return m_node->IsScalar();
}

std::string
YamlNode::AsText() const
{
    if (!IsText())
    {
        m_location.Fail(m_key, " must be a single value");
    }
    return Trim(m_node->Scalar());
}

double
YamlNode::AsNumber() const
{
    const std::string text = AsText();
    const std::optional<double> value = ParseNumber(text);
    if (!value || !std::isfinite(*value))
    {
        m_location.Fail(m_key,
                        " must be a finite number, not ",
                        Quote(text),
                        text.find(',') == std::string::npos ? "" : "; write a decimal point");
    }
    return *value;
}

bool
YamlNode::AsSwitch() const
{
    bool value = false;
    if (!YAML::convert<bool>::decode(*m_node, value))
    {
        m_location.Fail(m_key, " must be true or false");
    }
    return value;
}

double
YamlNode::AsPositive() const
{
    if (AsNumber() <= 0)
    {
        m_location.Fail(m_key, " must be positive, not ", AsNumber());
    }
    return AsNumber();
}

std::string
YamlNode::AsPath() const
{
    std::string path = ResolvePath(AsText(), m_location.file);
    std::error_code error;
    if (!std::filesystem::exists(path, error))
    {
        m_location.Fail("cannot open ", path, ": No such file or directory");
    }
    return path;
}

std::optional<double>
YamlNode::GetNumber(const std::string& key) const
{
    const std::optional<YamlNode> entry = Find(key);
    return entry ? std::optional(entry->AsNumber()) : std::nullopt;
}

std::vector<double>
YamlNode::AsNumbers(const std::vector<size_t>& counts) const
{
    if (!m_node->IsSequence() || std::count(counts.begin(), counts.end(), m_node->size()) == 0)
    {
        m_location.Fail(m_key, " must be a list of ", counts.front(), " numbers");
    }
    std::vector<double> numbers;
    for (const YamlNode& item : AsList())
    {
        numbers.push_back(item.AsNumber());
    }
    return numbers;
}

std::vector<YamlNode>
YamlNode::AsList() const
{
    if (!m_node->IsSequence() && !m_node->IsNull())
    {
        m_location.Fail(m_key, " must be a list");
    }
    std::vector<YamlNode> items;
    for (const auto& item : *m_node)
    {
        items.push_back({item, {m_location.file, item.Mark().line + 1}, "an item of " + m_key});
    }
    return items;
}

std::vector<YamlNode>
YamlNode::AsMap() const
{
    return ReadMap(0);
}

std::vector<YamlNode>
YamlNode::ReadMap(int mergeDepth) const
{
    constexpr int MAX_MERGE_DEPTH = 8;
    if (!m_node->IsMap() && !m_node->IsNull())
    {
        m_location.Fail(m_key, " must be a map of keys and values");
    }
    if (mergeDepth > MAX_MERGE_DEPTH)
    {
        m_location.Fail("merge keys nest deeper than the limit of ", MAX_MERGE_DEPTH);
    }
    std::vector<YamlNode> entries;
    std::vector<YamlNode> merged;
    std::set<std::string> keys;
    for (const auto& entry : *m_node)
    {
        const Location where{m_location.file, entry.first.Mark().line + 1};
        const YamlNode value(entry.second, where, YamlNode(entry.first, where, "a key").AsText());
        if (!keys.insert(NormalizeName(value.m_key)).second)
        {
            where.Fail("the key ", Quote(value.m_key), " appears twice");
        }
        if (value.m_key == "<<")
        {
            merged = value.ReadMap(mergeDepth + 1);
        }
        else
        {
            entries.push_back(value);
        }
    }
    std::copy_if(merged.begin(), merged.end(), std::back_inserter(entries), [&](const auto& entry) {
        return keys.count(NormalizeName(entry.m_key)) == 0;
    });
    return entries;
}

void
YamlNode::AllowKeys(const std::vector<std::string>& keys) const
{
    for (const YamlNode& entry : AsMap())
    {
        const std::string key = NormalizeName(entry.m_key);
        if (std::count(keys.begin(), keys.end(), key) == 0)
        {
            entry.m_location.Fail("unknown key ",
                                  Quote(entry.m_key),
                                  "; ",
                                  ParseNumber(key) ? "write numbers with a decimal point"
                                                   : Suggest(key, keys));
        }
    }
}

std::optional<YamlNode>
YamlNode::Find(const std::string& key) const
{
    for (const YamlNode& entry : AsMap())
    {
        if (NormalizeName(entry.m_key) == key)
        {
            return entry;
        }
    }
    return std::nullopt;
}

YamlNode
YamlNode::Get(const std::string& key) const
{
    std::optional<YamlNode> entry = Find(key);
    if (!entry)
    {
        m_location.Fail(m_key, " lacks the key '", key, "'");
    }
    return *entry;
}

} // namespace mrfdpf
