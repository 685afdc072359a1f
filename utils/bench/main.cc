#include "base/diagnostics.h"
#include "base/parallel.h"
#include "bench/bench.h"
#include "calibration/survey.h"

#include <algorithm>
#include <cblas.h>
#include <filesystem>
#include <iomanip>
#include <iostream>
#include <set>
#include <sys/mman.h>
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

void
ReportQuantiles(const std::string& what, std::vector<double> values, const std::string& unit)
{
    const Eigen::Map<Eigen::VectorXd> all(values.data(), static_cast<Eigen::Index>(values.size()));
    ReportValue(Concat(what, ": median of ", all.size()), FindQuantile(all, 0.5), unit);
    ReportValue("  10th percentile", FindQuantile(all, 0.1), unit);
    ReportValue("  90th percentile", FindQuantile(all, 0.9), unit);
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

void
RunApart(const std::function<void(void*)>& work, void* result, size_t bytes)
{
    void* shared =
        mmap(nullptr, bytes + 1, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    const pid_t child = fork();
    if (child == 0)
    {
        try
        {
            work(shared);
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
    std::copy_n(static_cast<const char*>(shared), bytes, static_cast<char*>(result));
    munmap(shared, bytes + 1);
    if (status != 0)
    {
        throw std::runtime_error("a benchmark failed");
    }
}

ScratchCache::ScratchCache()
    : m_path(std::filesystem::temp_directory_path() / "mr-fdpf-bench-XXXXXX")
{
    if (!mkdtemp(m_path.data()))
    {
        throw std::runtime_error("cannot make " + m_path);
    }
}

ScratchCache::~ScratchCache()
{
    std::error_code ignored;
    std::filesystem::remove_all(m_path, ignored);
}

double
ScratchCache::CountBytes() const
{
    double bytes = 0;
    for (const auto& file : std::filesystem::directory_iterator(m_path))
    {
        bytes += static_cast<double>(file.file_size());
    }
    return bytes;
}

} // namespace mrfdpf

using namespace mrfdpf;

int
main(int argc, char** argv)
{
    // They take 10 GB, or a quarter of an hour.
    const std::set<std::string> onlyByName{"largeroom", "volume64", "meeproom", "corners"};
    std::vector<std::string> scenes;
    const std::vector<std::pair<std::string, std::function<void()>>> benches{
        {"solver", [&] { BenchSolver(scenes); }},
        {"scaling", BenchScaling},
        {"cache", BenchCache},
        {"band", BenchBand},
        {"meep", BenchMeep},
        {"study", BenchStudy},
        {"unscaled", BenchTrueScale},
        {"floors", [&] { BenchFloors(scenes); }},
        {"map", BenchRadioMap},
        {"queries", BenchQueries},
        {"walk", BenchWalk},
        {"people", BenchPeople},
        {"among", BenchMovingAmongPeople},
        {"crossings", BenchCrossings},
        {"doors", BenchDoors},
        {"volume", BenchVolume},
        {"strassen", BenchStrassen},
        {"room", BenchRoom},
        {"roomscaling", BenchRoomScaling},
        {"roommodes", BenchRoomModes},
        {"slanted", BenchSlantedWalls},
        {"corners", BenchCorners},
        {"stepping", BenchStepping},
        {"meeproom", BenchMeepRoom},
        {"storeys", BenchEngines},
        {"delays", BenchDelays},
        {"largeroom", BenchLargeRoom},
        {"volume64", BenchLargeVolume}};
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
        if ((chosen.empty() && onlyByName.count(name) == 0) ||
            std::count(chosen.begin(), chosen.end(), name) > 0)
        {
            try
            {
                RunApart([&run = bench](void*) { run(); });
            }
            catch (const std::runtime_error&)
            {
                passed = false;
            }
        }
    }
    return passed ? 0 : 1;
}
