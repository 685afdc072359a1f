// Short scripts as new users write them, in stock/. Each holds its result against a closed form, or
// against ns-3 under Friis. They are written for ns-3.37, and each needs a process of its own.

#include "support/program.h"

#include "ns3/mr-fdpf-ns3-version.h"

#if MR_FDPF_NS3_MINOR == 37

namespace mrfdpf::stock_test
{
namespace
{

void
EachScriptGetsItsRightValue(Law& law)
{
    RunShell(law, "cp -r '" MR_FDPF_SOURCE_DIR "/test/helper/stock/scenes' .");
    std::istringstream names(RunShell(law, "mr-fdpf-stock-scripts").output);
    int count = 0;
    for (std::string name; names >> name; ++count)
    {
        RunShell(law, "mr-fdpf-stock-scripts " + name + " >&2");
    }
    law.ExpectAtLeast(count, 20, "scripts");
}

const LawSuite SUITE("stock-scripts", {LAW(EachScriptGetsItsRightValue)});

} // namespace
} // namespace mrfdpf::stock_test

#endif
