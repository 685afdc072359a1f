#ifndef MR_FDPF_TOOL_COMMANDS_H
#define MR_FDPF_TOOL_COMMANDS_H

#include "tool/arguments.h"

namespace mrfdpf
{

struct Command
{
    std::string name;
    std::string summary;
    std::vector<Flag> flags;
    void (*run)(const Arguments& arguments);
};

Command MakeInspectCommand();
Command MakeConvertCommand();
Command MakeLinksCommand();
Command MakeCoverageCommand();
Command MakeResponseCommand();
Command MakePathsCommand();
Command MakeStatsCommand();
Command MakeCalibrateCommand();
Command MakePrecomputeCommand();

} // namespace mrfdpf

#endif
