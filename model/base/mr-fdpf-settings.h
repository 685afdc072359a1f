#ifndef MR_FDPF_SETTINGS_H
#define MR_FDPF_SETTINGS_H

#include <functional>
#include <string>
#include <vector>

namespace mrfdpf
{

/// How a band of frequencies is solved.
enum class BandMethod
{
    AUTO,        ///< The cheaper of the next two, and Krylov where interpolation fails
    INTERPOLATE, ///< Between trees
    KRYLOV,      ///< A projection of the series, from one tree for about each 20 MHz
    SERIES,      ///< Equations (19) to (23), from one tree
    EXACT        ///< A tree for each frequency
};

/// All that an answer depends on, beside the two ends and the frequency. See GetOptions().
struct Settings
{
    std::string scene;
    double frequency{0};
    double bandwidth{20e6};
    double frequencyScale{0};
    double pointsPerWavelength{6};
    std::string engine{"2d"};
    bool doublePrecision{false};
    BandMethod method{BandMethod::AUTO};
    double toleranceDb{-30};
    int seriesOrder{0};
    int maxTrees{0};
    int sources{0};
    double crossPolarDb{11};
    double clutter{1};
    int threads{0};
    double memoryLimit{8e9};
    std::string cache{"auto"};
    double cacheLimit{20e9};
    bool showProgress{true};
    bool bodyEchoes{false};

    /// @return whether the 3D engine solves
    bool IsInSpace() const
    {
        return engine == "3d";
    }

    /// Sets an option from text, by its attribute's name. Throws on a bad name or value.
    void Set(const std::string& attribute, const std::string& value);
};

/// One setting, as the ns-3 attributes and the tool's flags both offer it.
struct Option
{
    enum class Type
    {
        TEXT,
        NUMBER,
        COUNT,
        SWITCH
    };

    std::string attribute;
    std::string flag;
    Type type;
    std::string help;
    std::function<void(Settings&, const std::string&)> set;
    std::function<std::string(const Settings&)> get;

    /// @return both names, for messages
    std::string Describe() const;
};

const std::vector<Option>& GetOptions();

/// @return "Attribute (--flag)", for messages that tell what to change
std::string DescribeOption(const std::string& attribute);

} // namespace mrfdpf

#endif
