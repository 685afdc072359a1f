#ifndef MR_FDPF_BENCH_BENCH_H
#define MR_FDPF_BENCH_BENCH_H

#include "base/mr-fdpf-settings.h"

#include <chrono>

namespace mrfdpf
{

constexpr double BENCH_FREQUENCY = 2.437e9;
constexpr auto REFERENCE_OFFICE = MR_FDPF_SOURCE_DIR "/scenes/office-40x20.csv";

/// @return the seconds that the work takes
template <typename Work>
double
MeasureSeconds(const Work& work)
{
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// @return the shortest of several runs, which the machine's other work disturbs least
template <typename Work>
double
MeasureBestSeconds(int runs, const Work& work)
{
    double best = MeasureSeconds(work);
    for (int run = 1; run < runs; ++run)
    {
        best = std::min(best, MeasureSeconds(work));
    }
    return best;
}

/// Runs work in a process of its own, so that it inherits no memory and no trees, and leaves none.
void RunApart(const std::function<void(void*)>& work, void* result = nullptr, size_t bytes = 0);

/// The same for work that gives plain numbers. The caller must not have started threads.
template <typename Work>
auto
ComputeApart(const Work& work)
{
    decltype(work()) result{};
    RunApart([&](void* shared) { *static_cast<decltype(result)*>(shared) = work(); },
             &result,
             sizeof(result));
    return result;
}

/// An empty cache folder, for as long as this lives.
class ScratchCache
{
  public:
    ScratchCache();
    ~ScratchCache();
    ScratchCache(const ScratchCache&) = delete;
    ScratchCache& operator=(const ScratchCache&) = delete;

    const std::string& GetPath() const
    {
        return m_path;
    }

    double CountBytes() const;

  private:
    std::string m_path;
};

/// @return the seconds of MUMPS's analysis and factoring of the reference office
double MeasureMumpsSeconds();

/// Prints our cost beside the peer's, and the peer's over ours.
void ReportRatio(const std::string& what, double ours, double peer, const std::string& unit);

void ReportValue(const std::string& what, double value, const std::string& unit);

void ReportQuantiles(const std::string& what, std::vector<double> values, const std::string& unit);

/// @return the most memory that the process has held, in bytes
double MeasurePeakBytes();

/// @return the floating-point operations a second of OpenBLAS's cgemm, on all cores
double MeasureGemmRate();

/// @return the reference office at scale 1, with no cache and no progress bars
Settings MakeReferenceSettings();

/// @param scenes plans to measure beside the reference office
void BenchSolver(const std::vector<std::string>& scenes);
void BenchScaling();
void BenchCache();
void BenchBand();
void BenchMeep();
void BenchStudy();
void BenchTrueScale();
void BenchFloors(const std::vector<std::string>& scenes);
void BenchRadioMap();
void BenchQueries();
void BenchWalk();
void BenchPeople();
void BenchMovingAmongPeople();
void BenchCrossings();
void BenchDoors();
void BenchVolume();
void BenchLargeVolume();
void BenchStrassen();
void BenchRoom();
void BenchLargeRoom();
void BenchRoomScaling();
void BenchRoomModes();
void BenchSlantedWalls();
void BenchCorners();
void BenchStepping();
void BenchMeepRoom();
void BenchEngines();
void BenchDelays();

} // namespace mrfdpf

#endif
