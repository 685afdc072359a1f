#include "tool/output.h"

#include "base/diagnostics.h"
#include "base/rounding.h"
#include "base/units.h"

#include <cstring>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <unistd.h>

namespace mrfdpf
{

namespace fs = std::filesystem;

OutputFile::OutputFile(const Arguments& arguments, const std::string& flag)
{
    if (!arguments.Has(flag))
    {
        return;
    }
    m_path = arguments.GetText(flag);
    const Location file{m_path};
    if (flag == "png" && !CAN_DRAW)
    {
        file.Fail("this build cannot draw; install libcairo2-dev and build again");
    }
    std::error_code error;
    for (const char* input : {"scene", "links"})
    {
        if (arguments.Has(input) && fs::equivalent(m_path, arguments.GetText(input), error))
        {
            file.Fail("--", flag, " would overwrite the file of --", input);
        }
    }
    if (fs::is_directory(m_path, error))
    {
        file.Fail("this is a folder, not a file");
    }
    const fs::path tested =
        fs::exists(m_path, error) ? fs::path(m_path) : fs::absolute(m_path).parent_path();
    if (access(tested.c_str(), W_OK) != 0)
    {
        file.Fail("cannot write here: ", std::strerror(errno));
    }
}

void
OutputFile::Write(const std::string& bytes) const
{
    std::error_code error;
    const bool replace =
        !fs::exists(m_path, error) || fs::is_regular_file(fs::symlink_status(m_path));
    const std::string draft = replace ? Concat(m_path, '.', getpid(), ".part") : m_path;
    std::ofstream stream(draft, std::ios::binary);
    stream << bytes;
    stream.close();
    if (!stream || (replace && std::rename(draft.c_str(), m_path.c_str()) != 0))
    {
        const std::string cause = std::strerror(errno);
        if (replace)
        {
            fs::remove(draft, error);
        }
        Location{m_path}.Fail("cannot write the file: ", cause);
    }
}

std::string
FormatFixed(double value, int decimals)
{
    return Concat(std::fixed, std::setprecision(decimals), Round(value, std::pow(10, decimals)));
}

std::string
MakeTitle(const Settings& settings)
{
    const std::string name = fs::path(settings.scene).filename();
    return settings.frequency > 0 ? name + " at " + FormatQuantity(settings.frequency, "Hz") : name;
}

} // namespace mrfdpf
