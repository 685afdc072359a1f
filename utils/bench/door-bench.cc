#include "bench.h"
#include "channel/door-channels.h"
#include "formats/scene-reader.h"

#include <iostream>

namespace mrfdpf
{

namespace
{

/// The reference office, with wooden doors in three of the gaps along its corridor.
Scene
HangDoors()
{
    Scene scene = ReadScene(REFERENCE_OFFICE);
    for (const double x : {2.8, 18.8, 30.8})
    {
        scene.AddDoor({Concat(x), {{{x, 9}, {x + 1.2, 9}}}}, 0.04, "wood", {"the benchmark"});
    }
    return scene;
}

void
ReportDoors(const std::string& what, size_t nodes, bool wideband)
{
    std::vector<End> ends;
    for (size_t i = 0; i < nodes; ++i)
    {
        const auto n = static_cast<double>(i);
        ends.emplace_back(
            Position{2 + 36 * std::fmod(0.381 * n, 1), 3 + 14 * std::fmod(0.707 * n, 1), 1});
    }
    const Scene scene = HangDoors();
    std::shared_ptr<DoorChannels> channels;
    const auto solve = [&](const DoorStates& states) {
        return MeasureSeconds([&] {
            channels = channels ? channels
                                : DoorChannels::Open(Channel::Open(scene, MakeReferenceSettings()));
            channels->Select(states)->Precompute(ends, wideband);
        });
    };
    const double cold = solve({false, false, false});
    ReportRatio(what + ": a door opens", solve({false, true, false}), cold, "s");
    ReportRatio("  two more open", solve({true, true, true}), cold, "s");
    ReportRatio("  all shut again", solve({false, false, false}), cold, "s");
    ReportValue("  peak memory", MeasurePeakBytes() / 1e6, "MB");
}

} // namespace

void
BenchDoors()
{
    std::cout << "All links after a change of doors in the reference office, against a cold set-up"
              << std::endl;
    RunApart([](void*) { ReportDoors("2 nodes, local mean", 2, false); });
    RunApart([](void*) { ReportDoors("15 nodes, local mean", 15, false); });
    RunApart([](void*) { ReportDoors("15 nodes, faded over 20 MHz", 15, true); });
}

} // namespace mrfdpf
