#include "base/mr-fdpf-settings.h"

#include "base/diagnostics.h"
#include "base/text.h"
#include "base/units.h"

#include <algorithm>

namespace mrfdpf
{
namespace
{

struct Names
{
    std::string attribute;
    std::string flag;
    std::string help;
};

Option
MakeOption(const Names& names, Option::Type type)
{
    return {names.attribute, names.flag, type, names.help, {}, {}};
}

struct Range
{
    double lowest;
    double highest;
    bool orZero; ///< Zero stands for "automatic" or "unset"
    std::string unit;
};

template <typename Value>
Option
MakeNumber(const Names& names, Value Settings::*member, const Range& range)
{
    constexpr bool WHOLE = std::is_integral_v<Value>;
    Option option = MakeOption(names, WHOLE ? Option::Type::COUNT : Option::Type::NUMBER);
    option.set = [=, name = option.Describe()](Settings& settings, const std::string& text) {
        const std::optional<double> value = range.orZero && NormalizeName(text) == "auto"
                                                ? 0
                                                : ParseQuantity(text, NormalizeName(range.unit));
        if (!value || (WHOLE && *value != std::round(*value)) ||
            !((*value >= range.lowest && *value <= range.highest) || (range.orZero && *value == 0)))
        {
            const auto show = [&](double limit) {
                return range.unit.empty() ? FormatExactly(limit)
                                          : FormatQuantity(limit, range.unit);
            };
            throw InputError(Concat(name,
                                    WHOLE ? " must be a whole number from " : " must be from ",
                                    show(range.lowest),
                                    " to ",
                                    show(range.highest),
                                    ", not ",
                                    Quote(text),
                                    range.unit.empty() ? "" : "; a bare number is in ",
                                    range.unit));
        }
        settings.*member = static_cast<Value>(*value);
    };
    option.get = [member](const Settings& settings) { return FormatExactly(settings.*member); };
    return option;
}

Option
MakeText(const Names& names, std::string Settings::*member)
{
    Option option = MakeOption(names, Option::Type::TEXT);
    option.set = [member](Settings& settings, const std::string& text) { settings.*member = text; };
    option.get = [member](const Settings& settings) { return settings.*member; };
    return option;
}

template <typename Value>
Option
MakeChoice(const Names& names,
           Value Settings::*member,
           const std::vector<std::pair<std::string, Value>>& choices,
           Option::Type type = Option::Type::TEXT)
{
    Option option = MakeOption(names, type);
    option.set = [=, name = option.Describe()](Settings& settings, const std::string& text) {
        std::vector<std::string> known;
        for (const auto& [word, value] : choices)
        {
            if (word == NormalizeName(text))
            {
                settings.*member = value;
                return;
            }
            known.push_back(word);
        }
        throw InputError(
            Concat(name, " cannot be ", Quote(text), "; ", Suggest(NormalizeName(text), known)));
    };
    option.get = [=](const Settings& settings) {
        const auto chosen = std::find_if(choices.begin(), choices.end(), [&](const auto& choice) {
            return choice.second == settings.*member;
        });
        return chosen == choices.end() ? std::string() : chosen->first;
    };
    return option;
}

Option
MakeSwitch(const Names& names, bool Settings::*member)
{
    return MakeChoice<bool>(
        names,
        member,
        {{"true", true}, {"false", false}, {"on", true}, {"off", false}, {"1", true}, {"0", false}},
        Option::Type::SWITCH);
}

const Option&
FindOption(const std::string& attribute)
{
    std::vector<std::string> known;
    for (const Option& option : GetOptions())
    {
        if (option.attribute == attribute)
        {
            return option;
        }
        known.push_back(option.attribute);
    }
    throw InputError(Concat("no setting ", Quote(attribute), "; ", Suggest(attribute, known)));
}

} // namespace

const std::vector<Option>&
GetOptions()
{
    static const std::vector<Option> options{
        MakeText({"Scene", "scene", "The floor plan: a CSV of walls, or a YAML scene"},
                 &Settings::scene),
        MakeNumber({"Frequency", "frequency", "The carrier frequency, in Hz"},
                   &Settings::frequency,
                   {1e6, 1e12, true, "Hz"}),
        MakeNumber({"Bandwidth", "bandwidth", "The band around the carrier, in Hz"},
                   &Settings::bandwidth,
                   {1e3, 1e10, true, "Hz"}),
        MakeNumber({"FrequencyScale",
                    "frequency-scale",
                    "Solve at the frequency over this, with walls that keep their true loss; "
                    "0 is the smallest whole scale within 4 million cells in 2D, and within "
                    "the default memory limit in 3D"},
                   &Settings::frequencyScale,
                   {1, 1000, true, ""}),
        MakeNumber({"PointsPerWavelength", "points-per-wavelength", "Cells in a wavelength"},
                   &Settings::pointsPerWavelength,
                   {4, 64, false, ""}),
        MakeChoice<std::string>(
            {"Engine", "engine", "The solver: 2d, or 3d for a room or a low frequency"},
            &Settings::engine,
            {{"2d", "2d"}, {"3d", "3d"}}),
        MakeChoice<bool>({"Precision", "precision", "The trees' numbers: float or double"},
                         &Settings::doublePrecision,
                         {{"float", false}, {"double", true}}),
        MakeChoice<BandMethod>(
            {"Method", "method", "For a band: auto, interpolate, krylov, series or exact"},
            &Settings::method,
            {{"auto", BandMethod::AUTO},
             {"interpolate", BandMethod::INTERPOLATE},
             {"krylov", BandMethod::KRYLOV},
             {"series", BandMethod::SERIES},
             {"exact", BandMethod::EXACT}}),
        MakeNumber({"Tolerance",
                    "tolerance",
                    "The power of a band's error over that of its response, in dB"},
                   &Settings::toleranceDb,
                   {-120, -3, false, "dB"}),
        MakeNumber({"Order", "order", "The series' order; 0 is as high as the tolerance needs"},
                   &Settings::seriesOrder,
                   {1, 1000, true, ""}),
        MakeNumber({"MaxTrees",
                    "max-trees",
                    "The most trees to interpolate a band from; 0 goes by the band and the plan"},
                   &Settings::maxTrees,
                   {4, 1000, true, ""}),
        MakeNumber(
            {"Sources", "sources", "How many links the method auto should plan for; 0 is many"},
            &Settings::sources,
            {1, 1e6, true, ""}),
        MakeNumber(
            {"CrossPolarRatio",
             "cross-polar-ratio",
             "In 2D, the power between like polarizations over that between crossed ones, in dB"},
            &Settings::crossPolarDb,
            {0, 300, false, "dB"}),
        MakeNumber({"Clutter",
                    "clutter",
                    "In 2D, how full rooms are of scatterers that no plan shows: 1 is furnished, "
                    "and 0 bare"},
                   &Settings::clutter,
                   {0, 10, false, ""}),
        MakeSwitch({"BodyEchoes",
                    "body-echoes",
                    "Count what walls send from one person to another, or back; slow if they walk"},
                   &Settings::bodyEchoes),
        MakeNumber({"Threads", "threads", "Threads to solve with; 0 is all cores"},
                   &Settings::threads,
                   {1, 4096, true, ""}),
        MakeNumber({"MemoryLimit", "memory-limit", "The most memory to use, in bytes or as 8GB"},
                   &Settings::memoryLimit,
                   {1, 1e15, false, "B"}),
        MakeText({"Cache",
                  "cache",
                  "A folder for solved links and trees, off, or auto for ~/.cache/mr-fdpf"},
                 &Settings::cache),
        MakeNumber(
            {"CacheLimit", "cache-limit", "The most that the cache may hold, in bytes or as 20GB"},
            &Settings::cacheLimit,
            {1, 1e18, false, "B"}),
        MakeSwitch({"ShowProgress", "progress", "Draw progress bars on standard error"},
                   &Settings::showProgress),
    };
    return options;
}

std::string
Option::Describe() const
{
    return attribute + " (--" + flag + ")";
}

std::string
DescribeOption(const std::string& attribute)
{
    return FindOption(attribute).Describe();
}

void
Settings::Set(const std::string& attribute, const std::string& value)
{
    FindOption(attribute).set(*this, value);
}

} // namespace mrfdpf
