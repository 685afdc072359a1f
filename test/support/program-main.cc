#include "support/law-suite.h"

#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <unistd.h>

int
main(int argc, char** argv)
{
    const std::filesystem::path scratch =
        std::filesystem::temp_directory_path() / ("mr-fdpf-test-" + std::to_string(getpid()));
    std::string flag = "--tempdir=" + scratch.string();
    std::vector<char*> arguments(argv, argv + argc);
    arguments.push_back(flag.data());
    arguments.push_back(nullptr);
    const int status = ns3::TestRunner::Run(argc + 1, arguments.data());
    std::filesystem::remove_all(scratch);
    const mrfdpf::Law::Tally& tally = mrfdpf::Law::GetTally();
    std::cout << tally.passed << " passed, " << tally.failed << " failed" << std::endl;
    return status;
}
