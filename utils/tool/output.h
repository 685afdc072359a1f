#ifndef MR_FDPF_TOOL_OUTPUT_H
#define MR_FDPF_TOOL_OUTPUT_H

#include "tool/arguments.h"

namespace mrfdpf
{

#ifdef MR_FDPF_HAVE_CAIRO
constexpr bool CAN_DRAW = true;
#else
constexpr bool CAN_DRAW = false;
#endif

/// A file that a flag names. It is checked before the work, and replaced only when all is written.
class OutputFile
{
  public:
    OutputFile(const Arguments& arguments, const std::string& flag);

    /// @return whether the flag was given
    explicit operator bool() const
    {
        return !m_path.empty();
    }

    void Write(const std::string& bytes) const;

  private:
    std::string m_path;
};

/// @return a number with a fixed count of decimals, and no minus sign on zero
std::string FormatFixed(double value, int decimals);

/// @return the scene's file name and the frequency
std::string MakeTitle(const Settings& settings);

} // namespace mrfdpf

#endif
