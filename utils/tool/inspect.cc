#include "channel/channel.h"
#include "channel/cost-estimate.h"
#include "grid/plan-grid.h"
#include "pictures/plan-picture.h"
#include "tool/commands.h"
#include "tool/json.h"
#include "tool/output.h"

#include <iostream>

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
    for (const Wall& wall : scene.GetWalls())
    {
        const Material& material = scene.GetMaterials()[wall.material];
        Json& entry = materials[material.name];
        entry["walls"] = entry.is_null() ? 1 : entry["walls"].get<int>() + 1;
        if (material.layers.empty())
        {
            const Complex permittivity = material.GetPermittivity(frequency);
            entry["permittivity"] = {permittivity.real(), permittivity.imag()};
        }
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

void
Inspect(const Arguments& arguments)
{
    const OutputFile png(arguments, "png");
    const Settings& settings = arguments.GetSettings();
    const std::shared_ptr<Channel> channel = Channel::Open(settings);
    const Scene& scene = channel->GetScene();
    const GridLayout layout(scene,
                            settings.frequency,
                            settings.frequencyScale,
                            settings.pointsPerWavelength);
    const CostEstimate cost =
        IsHopeless(layout, settings)
            ? EstimateCostRoughly(layout, settings)
            : EstimateCost(TreePlan(PlanGrid(scene, layout).GetLattice()), settings);
    const bool fits =
        !IsHopeless(layout, settings) && cost.GetNeededLimit() <= settings.memoryLimit;
    if (!fits)
    {
        WarnOnce("too large", DescribeRefusal(layout, cost, settings));
    }
    const auto whole = [](double value) { return std::llround(std::min(value, 9e18)); };
    std::cout << FormatJson(
        {{"scene", settings.scene},
         {"bounds", ToJson(scene.GetWallBounds())},
         {"solved_region", ToJson(layout.region)},
         {"walls", scene.GetWalls().size()},
         {"materials", DescribeMaterials(scene, settings.frequency)},
         {"layers_or_colors", DescribeFindings(scene)},
         {"engine", settings.engine},
         {"frequency_hz", whole(settings.frequency)},
         {"frequency_scale", layout.scale},
         {"points_per_wavelength", settings.pointsPerWavelength},
         {"cell_size_m", layout.cellSize},
         {"grid", {whole(layout.columns), whole(layout.rows)}},
         {"cells", whole(layout.CountCells())},
         {"tree_bytes", whole(cost.treeBytes)},
         {"memory_bytes", whole(cost.peakBytes + MemoryBudget::PROGRAM_BYTES)},
         {"memory_limit_bytes", whole(settings.memoryLimit)},
         {"fits_memory_limit", fits},
         {"time_s", std::ceil(cost.EstimateSeconds(settings.threads) * 100) / 100}});
    if constexpr (CAN_DRAW)
    {
        if (png)
        {
            png.Write(DrawScene(scene, layout.region, MakeTitle(settings)));
        }
    }
}

} // namespace

Command
MakeInspectCommand()
{
    return {"inspect",
            "Describe a scene and what one tree will cost, as JSON, without solving",
            {{"png", "Draw the walls by material into this file"}},
            Inspect};
}

} // namespace mrfdpf
