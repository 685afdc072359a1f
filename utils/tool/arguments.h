#ifndef MR_FDPF_TOOL_ARGUMENTS_H
#define MR_FDPF_TOOL_ARGUMENTS_H

#include "base/mr-fdpf-settings.h"
#include "scene/geometry.h"

#include <map>

namespace mrfdpf
{

struct Flag
{
    enum class Kind
    {
        SWITCH,
        VALUE,
        LIST ///< May be given several times, or with several values
    };

    std::string name;
    std::string help;
    Kind kind{Kind::VALUE};
};

/// A command's flags, and the settings that all commands share.
class Arguments
{
  public:
    Arguments(const std::vector<Flag>& flags, const std::vector<std::string>& words);

    /// @return the flags' help, then the settings' with their defaults
    static std::string Describe(const std::vector<Flag>& flags);

    const Settings& GetSettings() const
    {
        return m_settings;
    }

    bool Has(const std::string& flag) const
    {
        return m_values.count(flag) > 0;
    }

    /// @return a flag's values, or none
    std::vector<std::string> GetList(const std::string& flag) const
    {
        return Has(flag) ? GetValues(flag) : std::vector<std::string>();
    }

    /// These throw if the flag is missing or its value is bad.
    const std::string& GetText(const std::string& flag) const;
    std::vector<Position> GetPositions(const std::string& flag,
                                       std::optional<double> usualZ = {}) const;
    double GetNumber(const std::string& flag, double fallback, double lowest, double highest) const;
    size_t GetCount(const std::string& flag, size_t fallback, size_t highest) const;

  private:
    const std::vector<std::string>& GetValues(const std::string& flag) const;

    Settings m_settings;
    std::map<std::string, std::vector<std::string>> m_values;
};

} // namespace mrfdpf

#endif
