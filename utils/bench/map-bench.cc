#include "../examples/example-support.h"
#include "bench/bench.h"

#include "ns3/core-module.h"
#include "ns3/lte-module.h"
#include "ns3/mr-fdpf-module.h"

#include <iostream>

namespace mrfdpf
{
namespace
{

using namespace ns3;

/// @return the seconds from the start to the finished map, and the peak memory
std::array<double, 2>
DrawRadioMap(bool faded)
{
    const ScratchCache cache;
    const double seconds = MeasureSeconds([&] {
        MrFdpfHelper building(REFERENCE_OFFICE, 2.12e9);
        building.Set("ShowProgress", BooleanValue(false));
        building.Set("Cache", StringValue(cache.GetPath()));
        const auto lte = CreateObject<LteHelper>();
        building.Install(lte, faded);
        lte->InstallEnbDevice(
            example::CreateNodesAt({{7.3, 10.2, 2.5}, {20.2, 10.2, 2.5}, {33.1, 10.2, 2.5}}));
        const auto map = CreateObjectWithAttributes<RadioEnvironmentMapHelper>(
            "Channel",
            PointerValue(lte->GetDownlinkSpectrumChannel()),
            "OutputFile",
            StringValue("/dev/null"),
            "XMin",
            DoubleValue(0),
            "XMax",
            DoubleValue(40),
            "XRes",
            UintegerValue(200),
            "YMin",
            DoubleValue(0),
            "YMax",
            DoubleValue(20),
            "YRes",
            UintegerValue(100),
            "Z",
            DoubleValue(1));
        map->Install();
        Simulator::Run();
    });
    return {seconds, MeasurePeakBytes()};
}

} // namespace

void
BenchRadioMap()
{
    std::cout << "LTE radio environment map of the reference office, 3 cells, 200 x 100 points"
              << std::endl;
    const auto [scalar, scalarBytes] = ComputeApart([] { return DrawRadioMap(false); });
    const auto [faded, fadedBytes] = ComputeApart([] { return DrawRadioMap(true); });
    ReportRatio("Faded against scalar, with the set-up", faded, scalar, "s");
    ReportRatio("  peak memory", fadedBytes / 1e6, scalarBytes / 1e6, "MB");
}

} // namespace mrfdpf
