#include "bench/bench.h"
#include "scene/diagnostics.h"
#include "tree/parallel.h"

#include <algorithm>
#include <cblas.h>
#include <iomanip>
#include <iostream>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace mrfdpf
{

void
ReportRatio(const std::string& what, double ours, double peer, const std::string& unit)
{
    std::cout << "  " << std::left << std::setw(52) << what << std::right << std::setprecision(4)
              << std::setw(9) << ours << std::setw(9) << peer << ' ' << std::left << std::setw(8)
              << unit << std::setprecision(3) << peer / ours << 'x' << std::endl;
}

void
ReportValue(const std::string& what, double value, const std::string& unit)
{
    std::cout << "  " << std::left << std::setw(52) << what << std::right << std::setprecision(4)
              << std::setw(9) << value << std::setw(10) << "" << unit << std::endl;
}

double
MeasurePeakBytes()
{
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return 1024 * static_cast<double>(usage.ru_maxrss);
}

Settings
MakeReferenceSettings()
{
    Settings settings;
    settings.scene = REFERENCE_OFFICE;
    settings.frequency = BENCH_FREQUENCY;
    settings.frequencyScale = 1;
    settings.cache = "off";
    settings.showProgress = false;
    return settings;
}

} // namespace mrfdpf

namespace
{

using namespace mrfdpf;

/// Each benchmark has a process of its own, so that none inherits memory or trees.
bool
RunApart(const std::function<void()>& bench)
{
    const pid_t child = fork();
    if (child == 0)
    {
        try
        {
            bench();
        }
        catch (const std::exception& error)
        {
            std::cerr << "mr-fdpf-bench: " << error.what() << std::endl;
            _exit(1);
        }
        _exit(0);
    }
    int status = 1;
    waitpid(child, &status, 0);
    return status == 0;
}

} // namespace

int
main(int argc, char** argv)
{
    constexpr auto ONLY_BY_NAME = "volume64"; // It takes minutes, and 11 GB
    std::vector<std::string> scenes;
    const std::vector<std::pair<std::string, std::function<void()>>> benches{
        {"solver", [&] { BenchSolver(scenes); }},
        {"scaling", BenchScaling},
        {"cache", BenchCache},
        {"band", BenchBand},
        {"queries", BenchQueries},
        {"walk", BenchWalk},
        {"volume", BenchVolume},
        {"strassen", BenchStrassen},
        {"storeys", BenchStoreys},
        {ONLY_BY_NAME, BenchLargeVolume}};
    std::vector<std::string> names(benches.size());
    std::transform(benches.begin(), benches.end(), names.begin(), [](auto& b) { return b.first; });
    std::vector<std::string> chosen;
    for (const std::string& word : std::vector<std::string>(argv + 1, argv + argc))
    {
        const bool isName = std::count(names.begin(), names.end(), word) > 0;
        if (!isName && access(word.c_str(), R_OK) != 0)
        {
            std::cerr << Quote(word) << " is no benchmark and no scene; " << Suggest(word, names)
                      << '\n';
            return 2;
        }
        (isName ? chosen : scenes).push_back(word);
    }
    std::cout << ResolveThreads(0) << " cores, OpenBLAS kernel " << openblas_get_corename() << '\n'
              << std::setw(63) << "ours" << std::setw(9) << "peer" << std::setw(18) << "peer/ours"
              << std::endl;
    bool passed = true;
    for (const auto& [name, bench] : benches)
    {
        if ((chosen.empty() && name != ONLY_BY_NAME) ||
            std::count(chosen.begin(), chosen.end(), name) > 0)
        {
            passed = RunApart(bench) && passed;
        }
    }
    return passed ? 0 : 1;
}
