#include "base/units.h"
#include "bench/bench.h"
#include "bench/rooms.h"
#include "channel/engine-choice.h"
#include "channel/forecast.h"
#include "formats/scene-reader.h"
#include "store/tree-series.h"

#include <iostream>

namespace mrfdpf
{
namespace
{

constexpr Position ROOM{4, 4, 2.5};
constexpr double LOW_BAND = 868e6;
constexpr size_t MODE_ENDS = 40;

void
ReportRoom(const std::string& what,
           Settings settings,
           size_t nodes,
           bool wideband,
           double mumps,
           const Position& size = ROOM)
{
    RunApart([&](void*) {
        const ScratchCache cache;
        settings.cache = cache.GetPath();
        const Scene scene = MakeBrickRoom(size);
        const auto solve = [&] {
            return MeasureSeconds([&] {
                Channel(scene, settings)
                    .Precompute(ScatterEnds({{0.4, 0.4, 0.7}, {3.6, 3.6, 2}}, nodes), wideband);
            });
        };
        ReportRatio(what + ", against MUMPS", solve(), mumps, "s");
        const double peak = MeasurePeakBytes();
        const Forecast forecast(scene, settings);
        const BandForecast band(scene, settings, forecast, {nodes, 0, 1});
        ReportRatio("  peak memory, against the estimate",
                    peak / 1e9,
                    (wideband ? band.memoryBytes : forecast.cost.peakBytes) / 1e9,
                    "GB");
        ReportValue("  estimated time",
                    wideband ? band.seconds : forecast.cost.EstimateSeconds(0),
                    "s");
        ReportValue("  trees built", static_cast<double>(TreeSeries::CountBuilt()), "");
        ReportValue("  once more, from the cache", solve(), "s");
    });
}

/// @return the point values between all pairs of ends
Eigen::ArrayXcd
SolvePairs(Channel& channel, const std::vector<End>& ends)
{
    channel.Expect(ends);
    Eigen::ArrayXcd links(ends.size() * (ends.size() - 1) / 2);
    Eigen::Index link = 0;
    for (size_t i = 0; i < ends.size(); ++i)
    {
        for (size_t j = 0; j < i; ++j)
        {
            links[link++] = channel.GetPointResponse(ends[i], ends[j]);
        }
    }
    return links;
}

void
ReportLinkErrors(const Eigen::ArrayXcd& links, const Eigen::ArrayXcd& exact)
{
    const Eigen::ArrayXd errors = (links - exact).abs2();
    Eigen::ArrayXd shares = errors / exact.abs2();
    std::sort(shares.begin(), shares.end());
    ReportValue("  error in all", ToDb(errors.sum() / exact.abs2().sum()), "dB");
    ReportValue("  of the median link", ToDb(shares[shares.size() / 2]), "dB");
    ReportValue("  at the 95th percentile", ToDb(shares[shares.size() * 95 / 100]), "dB");
}

/// @param nearMetal ends for a second sample, besides those spread over the solved region
void
ReportModeError(const std::string& what,
                const Scene& scene,
                Settings settings,
                const std::vector<End>& nearMetal = {})
{
    const std::vector<End> ends = ScatterEnds(SummarizeGrid(scene, settings).region, MODE_ENDS);
    std::array<Eigen::ArrayXcd, 2> links;
    std::array<Eigen::ArrayXcd, 2> nearLinks;
    std::array<double, 2> seconds{};
    for (const int exact : {0, 1})
    {
        settings.method = exact == 1 ? BandMethod::EXACT : BandMethod::AUTO;
        Channel channel(scene, settings);
        seconds[exact] = MeasureSeconds([&] { links[exact] = SolvePairs(channel, ends); });
        if (!nearMetal.empty())
        {
            nearLinks[exact] = SolvePairs(channel, nearMetal);
        }
    }
    ReportRatio(what + ", against all ports", seconds[0], seconds[1], "s");
    ReportLinkErrors(links[0], links[1]);
    if (!nearMetal.empty())
    {
        std::cout << "Near its metal" << std::endl;
        ReportLinkErrors(nearLinks[0], nearLinks[1]);
    }
}

/// @return places in a room's air, 2 to 30 cm from a cabinet along each axis
std::vector<End>
Surround(const Cuboid& cabinet, const Cuboid& room)
{
    const auto grow = [&](double gap) {
        const Position margin{gap, gap, gap};
        return Cuboid{room.Clamp(cabinet.low - margin), room.Clamp(cabinet.high + margin)};
    };
    std::vector<End> ends;
    for (const End& end : ScatterEnds(grow(0.3), 5 * MODE_ENDS))
    {
        if (ends.size() < MODE_ENDS && !grow(0.02).Contains(end.position))
        {
            ends.push_back(end);
        }
    }
    return ends;
}

} // namespace

void
BenchRoom()
{
    std::cout << "A brick room of 4 x 4 x 2.5 m in 3D" << std::endl;
    const double mumps = ComputeApart(MeasureMumpsSeconds);
    ReportRoom("868 MHz, one link's local mean", MakeRoomSettings(LOW_BAND, 0), 2, false, mumps);
    ReportRoom("10 nodes over 20 MHz", MakeRoomSettings(LOW_BAND, 0), 10, true, mumps);
}

void
BenchLargeRoom()
{
    std::cout << "One link's local mean in a brick room, with a limit of 16 GB" << std::endl;
    const double mumps = ComputeApart(MeasureMumpsSeconds);
    Settings settings = MakeRoomSettings(2.4e9, 2);
    settings.memoryLimit = 16e9;
    ReportRoom("4 x 4 x 2.5 m at 2.4 GHz and scale 2", settings, 2, false, mumps);
    settings.frequency = LOW_BAND;
    settings.frequencyScale = 1;
    ReportRoom("10.5 x 10.5 x 2.5 m at 868 MHz", settings, 2, false, mumps, {10.5, 10.5, 2.5});
}

void
BenchRoomScaling()
{
    std::cout << "Brick cubes at 868 MHz, on trees of few modes" << std::endl;
    const Eigen::Array3d metres(1.8, 2.5, 3.4);
    Eigen::Array<double, 3, 4> costs;
    for (int i = 0; i < metres.size(); ++i)
    {
        const Scene scene = MakeBrickRoom(Position{1, 1, 1} * metres[i]);
        const Settings settings = MakeRoomSettings(LOW_BAND, 1);
        const std::vector<double> cells = SummarizeGrid(scene, settings).cells;
        Channel channel(scene, settings);
        const Engine::Outline outline = channel.GetEngine().GetOutline();
        costs.row(i) << std::cbrt(cells[0] * cells[1] * cells[2]), outline.treeFlops,
            MeasureSeconds([&] { channel.GetEngine().StoreTree(0); }), outline.treeBytes;
        ReportValue(Concat(std::round(costs(i, 0)), " cells a side"), costs(i, 2), "s");
        ReportValue("  tree", costs(i, 3) / 1e9, "GB");
    }
    ReportRatio("Exponent of operations, against the report's",
                FitExponent(costs.col(0), costs.col(1)),
                6,
                "");
    ReportRatio("  of time", FitExponent(costs.col(0), costs.col(2)), 6, "");
    ReportRatio("  of the tree", FitExponent(costs.col(0), costs.col(3)), 4, "");
}

void
BenchRoomModes()
{
    std::cout << "780 links in 3D, on trees of few modes" << std::endl;
    ReportModeError("The brick room at 433 MHz", MakeBrickRoom(ROOM), MakeRoomSettings(433e6, 1));
    Scene slanted = MakeBrickRoom(ROOM);
    slanted.AddWall({{1, 0}, {2.2, 2.8}}, 0.01, "glass", {});
    slanted.AddBox({{2.8, 0.6, 0}, {3.6, 2.2, 0.9}}, "wood", {});
    ReportModeError("With slanted glass and a chest",
                    slanted,
                    MakeRoomSettings(BENCH_FREQUENCY, 6));
    const Scene furnished = ReadScene(MR_FDPF_SOURCE_DIR "/scenes/room.yaml");
    Settings settings = MakeRoomSettings(BENCH_FREQUENCY, 4);
    settings.memoryLimit = 16e9;
    constexpr Cuboid AIR{{0.07, 0.08, 0.2}, {4.32, 3.33, 2.3}};
    ReportModeError("scenes/room.yaml, with metal",
                    furnished,
                    settings,
                    Surround(furnished.GetSpace().boxes.back().box, AIR));
}

} // namespace mrfdpf
