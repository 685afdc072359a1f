#ifndef MR_FDPF_FORMATS_FILES_YAML_NODE_H
#define MR_FDPF_FORMATS_FILES_YAML_NODE_H

#include "base/diagnostics.h"

#include <memory>
#include <optional>

namespace YAML // NOLINT(readability-identifier-naming): yaml-cpp's name
{
class Node;
}

namespace mrfdpf
{

/// A value in a YAML or JSON file. Each accessor throws with the file, the line and the cause.
class YamlNode
{
  public:
    static YamlNode Load(const std::string& path);

    const Location& GetLocation() const
    {
        return m_location;
    }

    /// @return the key under which the value stands
    const std::string& GetKey() const
    {
        return m_key;
    }

    bool IsText() const;
    std::string AsText() const;
    double AsNumber() const;
    double AsPositive() const;
    bool AsSwitch() const;

    /// @return the path as seen from this file, where a file must be
    std::string AsPath() const;

    /// @param counts the lengths that the list may have
    std::vector<double> AsNumbers(const std::vector<size_t>& counts) const;

    /// An empty value is an empty list.
    std::vector<YamlNode> AsList() const;

    /// An empty value is an empty map. Keys must be unique; merge keys (<<) are followed.
    std::vector<YamlNode> AsMap() const;

    /// Refuses a map that has any key but these.
    void AllowKeys(const std::vector<std::string>& keys) const;

    std::optional<YamlNode> Find(const std::string& key) const;
    YamlNode Get(const std::string& key) const;
    std::optional<double> GetNumber(const std::string& key) const;

  private:
    YamlNode(const YAML::Node& node, Location location, std::string key);
    std::vector<YamlNode> ReadMap(int mergeDepth) const;

    std::shared_ptr<const YAML::Node> m_node;
    Location m_location;
    std::string m_key;
};

} // namespace mrfdpf

#endif
