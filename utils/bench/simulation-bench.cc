#include "base/diagnostics.h"
#include "bench/wifi-study.h"

#include <iostream>

namespace mrfdpf
{
namespace
{

using Cost = WifiStudy::Cost;

void
ReportMemory(const Cost& cost)
{
    ReportValue("  peak memory", cost.peakBytes / 1e6, "MB");
    ReportValue("  trees built", cost.trees, "");
}

Cost
ReportRun(const std::string& what, const WifiStudy& study)
{
    const Cost ours = study.Measure();
    const Cost peer = study.WithFormula().Measure();
    ReportRatio(what, ours.run, peer.run, "s");
    ReportValue("  set-up before it", ours.setUp, "s");
    ReportValue("  traffic carried, over log-distance's", ours.megabits / peer.megabits, "");
    ReportMemory(ours);
    return ours;
}

} // namespace

void
BenchCache()
{
    std::cout << "50 fixed Wi-Fi nodes in the reference office, scalar model" << std::endl;
    const ScratchCache cache;
    WifiStudy study{WifiStudy::Model::YANS, 6, 20, 47, false, 0, cache.GetPath()};
    const Cost first = study.Measure();
    study.seconds = 10;
    ReportRatio("Second set-up, against the first",
                ReportRun("10 s simulated, against log-distance", study).setUp,
                first.setUp,
                "s");
}

void
BenchStudy()
{
    std::cout << "15 fixed Wi-Fi 6 nodes in the reference office, faded over 80 MHz" << std::endl;
    const ScratchCache cache;
    WifiStudy study;
    study.cache = cache.GetPath();
    const Cost cold = study.Measure();
    ReportRatio("Cold set-up, against MUMPS at one frequency",
                cold.setUp,
                ComputeApart(MeasureMumpsSeconds),
                "s");
    ReportMemory(cold);
    ReportValue("  cache", cache.CountBytes() / 1e6, "MB");
    study.seconds = 5;
    ReportRun("From the cache, 5 s against log-distance", study);
    const auto vary = [&](const std::string& what, const std::function<void(WifiStudy&)>& change) {
        WifiStudy other;
        change(other);
        const Cost cost = other.Measure();
        ReportRatio(what + ", against that cold set-up", cost.setUp, cold.setUp, "s");
        ReportMemory(cost);
    };
    vary("160 MHz", [](WifiStudy& other) { other.bandwidth = 160e6; });
    vary("320 MHz", [](WifiStudy& other) { other.bandwidth = 320e6; });
    vary("100 nodes", [](WifiStudy& other) { other.stations = 97; });
    vary("4 antennas a node", [](WifiStudy& other) { other.antennas = 4; });
}

void
BenchTrueScale()
{
    std::cout << "15 fixed Wi-Fi 6 nodes in the reference office, over 80 MHz at scale 1"
              << std::endl;
    WifiStudy study;
    study.frequencyScale = 1;
    const Cost cost = study.Measure();
    ReportRatio("Cold set-up, against MUMPS at 2.437 GHz",
                cost.setUp,
                ComputeApart(MeasureMumpsSeconds),
                "s");
    ReportMemory(cost);
}

void
BenchFloors(const std::vector<std::string>& scenes)
{
    for (const std::string& scene : scenes)
    {
        std::cout << scene << ", 50 fixed Wi-Fi 6 nodes, faded over 80 MHz" << std::endl;
        ReportRun("2 s simulated, against log-distance",
                  {WifiStudy::Model::FADED, 42, 80, 47, false, 2, "off", scene});
    }
}

void
BenchWalk()
{
    std::cout << "12 walking Wi-Fi 6 stations in the reference office, against log-distance"
              << std::endl;
    ReportRun("Scalar model, 20 s simulated", {WifiStudy::Model::YANS, 6, 20, 12, true, 20});
    const auto fade = [](int channel, int megahertz, double seconds) {
        const ScratchCache cache;
        ReportRun(
            Concat("Faded over ", megahertz, " MHz, ", seconds, " s simulated"),
            {WifiStudy::Model::FADED, channel, megahertz, 12, true, seconds, cache.GetPath()});
        ReportValue("  cache", cache.CountBytes() / 1e6, "MB");
    };
    fade(6, 20, 2);
    fade(6, 20, 20);
    fade(42, 80, 2);
}

void
BenchPeople()
{
    std::cout << "People who walk among 15 fixed Wi-Fi 6 nodes, 5 s at 20 MHz against log-distance"
              << std::endl;
    WifiStudy study{WifiStudy::Model::FADED, 6, 20, 12, false, 5};
    for (const int people : {10, 1, 25, 50})
    {
        study.people = people;
        ReportRun(Concat("Faded, with ", people), study);
    }
    study.model = WifiStudy::Model::YANS;
    study.people = 10;
    ReportRun("Scalar model, with 10", study);
    study.walking = true;
    const double among = study.Measure().run;
    study.people = 0;
    ReportRatio("  with walking stations, against no people", among, study.Measure().run, "s");
}

} // namespace mrfdpf
