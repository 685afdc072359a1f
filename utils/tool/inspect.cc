#include "base/rounding.h"
#include "channel/channel.h"
#include "channel/engine-choice.h"
#include "channel/forecast.h"
#include "pictures/plan-picture.h"
#include "scene/original.h"
#include "state-flags.h"
#include "tool/commands.h"
#include "tool/json.h"
#include "tool/output.h"
#include "volume/volume-sizing.h"

#include <iostream>
#include <numeric>

namespace mrfdpf
{
namespace
{

Json
ToJson(const Rectangle& box)
{
    return {box.low.x, box.low.y, box.high.x, box.high.y};
}

Json
DescribeMaterials(const Scene& scene, double frequency)
{
    Json materials = Json::object();
    const auto count = [&](size_t index, const char* what) {
        const Material& material = scene.GetMaterials()[index];
        Json& entry = materials[material.name];
        entry[what] = entry.contains(what) ? entry[what].get<int>() + 1 : 1;
        if (material.layers.empty())
        {
            const Complex permittivity = material.GetPermittivity(frequency);
            entry["permittivity"] = {permittivity.real(), permittivity.imag()};
        }
    };
    for (const Wall& wall : scene.GetWalls())
    {
        count(wall.material, "walls");
    }
    for (const Slab& slab : scene.ListSlabs())
    {
        count(slab.material, "slabs");
    }
    for (const FilledBox& box : scene.GetSpace().boxes)
    {
        count(box.material, "boxes");
    }
    return materials;
}

Json
DescribeFindings(const Scene& scene)
{
    Json findings = Json::array();
    for (const auto& [name, count, material] : scene.findings)
    {
        findings.push_back({{"name", name},
                            {"count", count},
                            {"material", material.empty() ? Json() : Json(material)}});
    }
    return findings;
}

Json
DescribeOriginals(const Scene& scene)
{
    Json originals = Json::array();
    for (const auto& original : scene.originals)
    {
        Json omissions = Json::array();
        for (const auto& [name, count, reason] : original->omissions)
        {
            omissions.push_back({{"name", name}, {"count", count}, {"reason", reason}});
        }
        originals.push_back({{"file", original->file},
                             {"scale", original->scale},
                             {"scale_from", original->scaleFrom},
                             {"doorways", original->doorways.size()},
                             {"left_out", omissions}});
    }
    return originals;
}

Json
DescribeDoors(const Scene& scene)
{
    Json doors = Json::array();
    for (const Door& door : scene.GetDoors())
    {
        const auto toJson = [](const Point& point) {
            return Json{Round(point.x, 1000), Round(point.y, 1000)};
        };
        doors.push_back({{"name", door.name},
                         {"open", door.isOpen},
                         {"from", toJson(door.leaf.line.from)},
                         {"to", toJson(door.leaf.line.to)},
                         {"floor", door.leaf.storey},
                         {"material", scene.GetMaterials()[door.leaf.material].name}});
    }
    return doors;
}

long long
ToWhole(double value)
{
    return std::llround(std::min(value, 9e18));
}

Json
DescribeBand(const Arguments& arguments, const Scene& scene, const Forecast& forecast)
{
    constexpr size_t MOST_NODES = 100000;
    const size_t nodes = arguments.GetCount("nodes", 10, MOST_NODES);
    const double walkers = arguments.GetNumber("walkers", 0, 0, static_cast<double>(nodes));
    const BandForecast::Study study{nodes,
                                    static_cast<size_t>(std::ceil(walkers)),
                                    arguments.GetCount("antennas", 1, 256)};
    const BandForecast band(scene, arguments.GetSettings(), forecast, study);
    return {{"bandwidth_hz", ToWhole(arguments.GetSettings().bandwidth)},
            {"nodes", study.nodes},
            {"walkers", study.walkers},
            {"antennas", study.antennas},
            {"frequencies", band.frequencies},
            {"time_s", std::ceil(band.seconds * 10) / 10},
            {"memory_bytes", ToWhole(band.memoryBytes)},
            {"disk_bytes", ToWhole(band.diskBytes)}};
}

void
Inspect(const Arguments& arguments)
{
    const OutputFile png(arguments, "png");
    const Settings& settings = arguments.GetSettings();
    const std::shared_ptr<Channel> channel = OpenChannel(arguments, settings);
    const Scene& scene = channel->GetScene();
    const GridSummary grid = SummarizeGrid(scene, settings);
    const Forecast forecast(scene, settings);
    const CostEstimate& cost = forecast.cost;
    if (!forecast.refusal.empty())
    {
        WarnOnce("too large", forecast.refusal);
    }
    Json report{
        {"scene", settings.scene},
        {"bounds", ToJson(scene.GetWallBounds())},
        {"solved_region", ToJson(grid.region.InPlan())},
        {"walls", scene.GetWalls().size()},
        {"materials", DescribeMaterials(scene, settings.frequency)},
        {"layers_or_colors", DescribeFindings(scene)},
        {"engine", settings.engine},
        {"frequency_hz", ToWhole(settings.frequency)},
        {"frequency_scale", grid.scale},
        {"points_per_wavelength", settings.pointsPerWavelength},
        {"cell_size_m", grid.cellSize},
        {"grid", Json::array()},
        {"cells",
         ToWhole(std::accumulate(grid.cells.begin(), grid.cells.end(), 1.0, std::multiplies()))},
        {"tree_bytes", ToWhole(cost.treeBytes)},
        {"memory_bytes", ToWhole(cost.peakBytes + MemoryBudget::PROGRAM_BYTES)},
        {"memory_limit_bytes", ToWhole(settings.memoryLimit)},
        {"fits_memory_limit", forecast.refusal.empty()},
        {"time_s", std::ceil(cost.EstimateSeconds(settings.threads) * 100) / 100},
        {"band", DescribeBand(arguments, scene, forecast)}};
    std::transform(grid.cells.begin(),
                   grid.cells.end(),
                   std::back_inserter(report["grid"]),
                   ToWhole);
    if (!scene.GetDoors().empty())
    {
        report["doors"] = DescribeDoors(scene);
    }
    if (!scene.originals.empty())
    {
        report["drawings"] = DescribeOriginals(scene);
    }
    if (!scene.GetStoreys().empty())
    {
        report.update({{"floors", scene.GetStoreys().size()}, {"trees", forecast.trees}});
    }
    if (settings.IsInSpace())
    {
        const double scale = std::min<double>(
            FindScaleThatFits(scene, settings.frequency, settings).value_or(INFINITY),
            forecast.refusal.empty() ? grid.scale : INFINITY);
        report["solved_region"].insert(report["solved_region"].end(),
                                       {grid.region.low.z, grid.region.high.z});
        report["frequency_scale_that_fits"] = std::isfinite(scale) ? Json(scale) : Json();
    }
    std::cout << FormatJson(report);
    if constexpr (CAN_DRAW)
    {
        if (png)
        {
            png.Write(DrawScene(scene, grid.region.InPlan(), MakeTitle(settings)));
        }
    }
}

} // namespace

Command
MakeInspectCommand()
{
    return {
        "inspect",
        "Describe a scene and what one frequency and the band will cost, as JSON, without solving",
        {{"png", "Draw the walls by material, over their drawing, into this file"},
         {"nodes", "How many nodes to forecast the band for [10]"},
         {"walkers", "How many of them move [0]"},
         {"antennas", "Elements at each node [1]"}},
        Inspect};
}

} // namespace mrfdpf
