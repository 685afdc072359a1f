#include "tool/arguments.h"

#include "base/diagnostics.h"
#include "base/text.h"

#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/split.hpp>
#include <boost/program_options.hpp>

namespace mrfdpf
{
namespace
{

namespace po = boost::program_options;

po::options_description
Declare(const std::vector<Flag>& flags)
{
    constexpr unsigned WIDTH = 100;
    po::options_description own("Flags", WIDTH);
    for (const Flag& flag : flags)
    {
        const po::value_semantic* value = nullptr;
        if (flag.kind == Flag::Kind::LIST)
        {
            value = po::value<std::vector<std::string>>()->multitoken();
        }
        else
        {
            value = new po::untyped_value(flag.kind == Flag::Kind::SWITCH);
        }
        own.add_options()(flag.name.c_str(), value, flag.help.c_str());
    }
    po::options_description shared("Settings", WIDTH);
    for (const Option& option : GetOptions())
    {
        const std::string initial = option.get({});
        const std::string help =
            option.help + (initial.empty() || initial == "0" ? "" : " [" + initial + "]");
        shared.add_options()(option.flag.c_str(), po::value<std::string>(), help.c_str());
    }
    own.add(shared);
    return own;
}

} // namespace

Arguments::Arguments(const std::vector<Flag>& flags, const std::vector<std::string>& words)
{
    namespace style = po::command_line_style;
    const po::options_description declared = Declare(flags);
    std::vector<po::option> given;
    try
    {
        // Without short flags, a value may start with a minus sign.
        given = po::command_line_parser(words)
                    .options(declared)
                    .style(style::allow_long | style::long_allow_adjacent | style::long_allow_next)
                    .allow_unregistered()
                    .run()
                    .options;
    }
    catch (const po::error& error)
    {
        throw InputError(error.what());
    }
    std::vector<std::string> names;
    for (const auto& option : declared.options())
    {
        names.push_back("--" + option->long_name());
    }
    for (const po::option& option : given)
    {
        const std::string& name = option.string_key;
        if (option.unregistered || name.empty())
        {
            throw InputError(Concat("unknown argument ",
                                    Quote(option.original_tokens.front()),
                                    "; ",
                                    Suggest("--" + name, names)));
        }
        if (Has(name) && declared.find(name, false).semantic()->max_tokens() <= 1)
        {
            throw InputError("--" + name + " is given twice");
        }
        m_values[name].insert(m_values[name].end(), option.value.begin(), option.value.end());
    }
    for (const Option& option : GetOptions())
    {
        if (Has(option.flag))
        {
            option.set(m_settings, GetText(option.flag));
        }
    }
}

std::string
Arguments::Describe(const std::vector<Flag>& flags)
{
    return Concat(Declare(flags));
}

const std::vector<std::string>&
Arguments::GetValues(const std::string& flag) const
{
    if (!Has(flag))
    {
        throw InputError("--" + flag + " is missing");
    }
    return m_values.at(flag);
}

const std::string&
Arguments::GetText(const std::string& flag) const
{
    return GetValues(flag).at(0);
}

std::vector<Position>
Arguments::GetPositions(const std::string& flag, std::optional<double> usualZ) const
{
    std::vector<Position> positions;
    for (const std::string& text : GetValues(flag))
    {
        std::vector<std::string> parts;
        boost::split(parts, text, boost::is_any_of(","));
        std::vector<double> numbers;
        numbers.reserve(parts.size());
        for (const std::string& part : parts)
        {
            numbers.push_back(ParseNumber(part).value_or(NAN));
        }
        if (numbers.size() == 2 && usualZ)
        {
            numbers.push_back(*usualZ);
        }
        if (numbers.size() != 3 || !std::isfinite(numbers[0] + numbers[1] + numbers[2]))
        {
            throw InputError(Concat("--",
                                    flag,
                                    usualZ ? " must be x,y or" : " must be",
                                    " x,y,z in metres, not ",
                                    Quote(text)));
        }
        positions.push_back({numbers[0], numbers[1], numbers[2]});
    }
    return positions;
}

double
Arguments::GetNumber(const std::string& flag, double fallback, double lowest, double highest) const
{
    if (!Has(flag))
    {
        return fallback;
    }
    const double value = ParseNumber(GetText(flag)).value_or(NAN);
    if (!(value >= lowest && value <= highest))
    {
        throw InputError(Concat("--",
                                flag,
                                " must be a number from ",
                                lowest,
                                " to ",
                                highest,
                                ", not ",
                                Quote(GetText(flag))));
    }
    return value;
}

size_t
Arguments::GetCount(const std::string& flag, size_t fallback, size_t highest) const
{
    const double value =
        GetNumber(flag, static_cast<double>(fallback), 1, static_cast<double>(highest));
    if (value != std::floor(value))
    {
        throw InputError(Concat("--", flag, " must be a whole number, not ", value));
    }
    return static_cast<size_t>(value);
}

} // namespace mrfdpf
