#ifndef MR_FDPF_BASE_DIAGNOSTICS_H
#define MR_FDPF_BASE_DIAGNOSTICS_H

#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace mrfdpf
{

/// A fault in a file or a setting. Its message tells the user what to change.
class InputError : public std::runtime_error
{
  public:
    using std::runtime_error::runtime_error;
};

/// @return the parts, streamed into one string
template <typename... Parts>
std::string
Concat(const Parts&... parts)
{
    std::ostringstream text;
    text.imbue(std::locale::classic());
    (text << ... << parts);
    return text.str();
}

/// A place in an input file.
struct Location
{
    std::string file;
    int line{0}; ///< From 1; 0 is the file as a whole

    /// @return "file:line"
    std::string Describe() const;

    template <typename... Parts>
    [[noreturn]] void Fail(const Parts&... cause) const
    {
        throw InputError(Concat(Describe(), ": ", cause...));
    }
};

/// @return user's text in quotes, shortened, and safe to print on a terminal
std::string Quote(const std::string& text);

/// @return the names with commas between, and only a count of those past the first few dozen
std::string ListSome(const std::vector<std::string>& names);

/// @return "did you mean ...?" for the nearest of `known`, and the list of them
std::string Suggest(const std::string& wrong, const std::vector<std::string>& known);

/// Prints a warning on standard error, the first time that `topic` comes up.
void WarnOnce(const std::string& topic, const std::string& message);

} // namespace mrfdpf

#endif
