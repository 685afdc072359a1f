#include "base/progress-bar.h"
#include "base/units.h"
#include "channel/channel.h"
#include "channel/engine-choice.h"
#include "pictures/plan-picture.h"
#include "scene/skyline.h"
#include "state-flags.h"
#include "statistics/block-statistics.h"
#include "tool/commands.h"
#include "tool/output.h"

#include <iostream>

namespace mrfdpf
{
namespace
{

/// Lays pixels over the solved region. @return their centres, by rows from the lowest y
std::vector<Position>
LayOutPixels(const Arguments& arguments, const Channel& channel, PlanMaps& maps)
{
    constexpr double USUAL_PIXELS = 6e4;
    constexpr double MOST_PIXELS = 2e6;
    const Settings& settings = channel.GetSettings();
    const Scene& scene = channel.GetScene();
    const Rectangle region =
        scene.GetBounds().value_or(SummarizeGrid(scene, settings).region.InPlan());
    const Point size = region.GetSize();
    const double usualStep = 0.05 * std::ceil(std::sqrt(size.x * size.y / USUAL_PIXELS) / 0.05);
    const double step = arguments.GetNumber("step",
                                            std::min({usualStep, size.x, size.y}),
                                            std::sqrt(size.x * size.y / MOST_PIXELS),
                                            std::min(size.x, size.y));
    maps.height = arguments.GetNumber("height", maps.transmitters[0].z, -1e4, 1e4);
    maps.showsBoxes = settings.IsInSpace();
    maps.columns = static_cast<int>(size.x / step + 1e-9);
    const int rows = static_cast<int>(size.y / step + 1e-9);
    maps.area = {region.low, region.low + Point{1.0 * maps.columns, 1.0 * rows} * step};
    std::vector<Position> pixels;
    Box{{0, 0, 0}, {maps.columns, rows, 1}}.ForEachCell([&](const Index3& at) {
        pixels.push_back({region.low.x + (at[0] + 0.5) * step,
                          region.low.y + (at[1] + 0.5) * step,
                          maps.height});
    });
    return pixels;
}

std::string
FormatCsv(const std::vector<Position>& pixels, const PlanMaps& maps)
{
    std::string text = "x,y,z";
    for (const MapLayer& layer : maps.layers)
    {
        text += ',' + layer.column;
    }
    for (size_t i = 0; i < pixels.size(); ++i)
    {
        text += '\n' + FormatFixed(pixels[i].x, 3) + ',' + FormatFixed(pixels[i].y, 3) + ',' +
                FormatFixed(pixels[i].z, 3);
        for (const MapLayer& layer : maps.layers)
        {
            text += ',' + FormatFixed(layer.values[i], layer.label.empty() ? 0 : 2);
        }
    }
    return text + '\n';
}

struct Map
{
    std::vector<double> gains;
    std::vector<double> riceKs; ///< Only if asked for
};

Map
SolveMap(const Arguments& arguments,
         Channel& channel,
         const Position& from,
         const std::vector<Position>& pixels)
{
    Map map;
    if (arguments.Has("blocks") || arguments.Has("rice"))
    {
        for (const BlockStatistics& block : MapBlockStatistics(channel, from, pixels))
        {
            map.gains.push_back(block.meanGain);
            map.riceKs.push_back(block.riceK);
        }
    }
    if (!arguments.Has("blocks"))
    {
        map.gains = channel.MapMeanGain(from, pixels);
    }
    return map;
}

void
MapCoverage(const Arguments& arguments)
{
    const OutputFile png(arguments, "png");
    const OutputFile csv(arguments, "csv");
    const Settings& settings = arguments.GetSettings();
    const std::shared_ptr<Channel> channel = OpenChannel(arguments, settings);
    PlanMaps maps;
    maps.transmitters = arguments.GetPositions("tx");
    maps.receivers = arguments.Has("rx") ? arguments.GetPositions("rx") : maps.receivers;
    const double thermalDbm = -174 + ToDb(std::max(settings.bandwidth, 1.0));
    const double noise = FromDb(arguments.GetNumber("noise", thermalDbm + 7, -300, 100) -
                                arguments.GetNumber("power", 20, -100, 100));
    channel->GetEngine(); // Refuses a scene that is too large, before its pixels are laid out
    const std::vector<Position> pixels = LayOutPixels(arguments, *channel, maps);

    for (const Person& person : channel->GetCrowd().GetPeople())
    {
        if (maps.height >= person.heights.low && maps.height <= person.heights.high &&
            maps.area.Contains(person.place))
        {
            maps.people.push_back(person.place);
        }
    }
    std::vector<double> best(pixels.size());
    std::vector<double> others(pixels.size());
    std::vector<double> server(pixels.size());
    std::vector<double> riceDb(pixels.size());
    {
        ProgressBar bar("coverage", settings.showProgress);
        double done = 0;
        for (const Position& transmitter : maps.transmitters)
        {
            const auto [gains, riceKs] = SolveMap(arguments, *channel, transmitter, pixels);
            ++done;
            for (size_t i = 0; i < pixels.size(); ++i)
            {
                if (gains[i] > best[i])
                {
                    constexpr double RAYLEIGH = 0.1; // Lower K cannot be told from 0
                    server[i] = done;
                    riceDb[i] = riceKs.empty() ? 0 : ToDb(std::max(riceKs[i], RAYLEIGH));
                }
                others[i] += std::min(gains[i], best[i]);
                best[i] = std::max(gains[i], best[i]);
            }
            bar.Update(done / static_cast<double>(maps.transmitters.size()));
        }
    }
    std::vector<double> sinrDb(pixels.size());
    for (size_t i = 0; i < pixels.size(); ++i)
    {
        sinrDb[i] = ToDb(best[i] / (others[i] + noise));
        best[i] = ToDb(best[i]);
    }
    const bool isFlat = !settings.IsInSpace() && !HasHeights(channel->GetScene());
    maps.layers.push_back({"gain_db",
                           MakeTitle(settings) + ": local-mean gain" +
                               (isFlat ? "" : Concat(" at z = ", maps.height, " m")),
                           "gain (dB)",
                           best});
    if (maps.transmitters.size() > 1)
    {
        maps.layers.push_back({"best_tx", "Best server", "", server});
        maps.layers.push_back({"sinr_db", "SINR, with all on one channel", "SINR (dB)", sinrDb});
    }
    if (arguments.Has("rice"))
    {
        maps.layers.push_back({"rice_k_db", "Rice K factor, by block", "K (dB)", riceDb});
    }

    if (channel->GetScene().correction)
    {
        LinkEnds served;
        for (size_t i = 0; i < pixels.size(); ++i)
        {
            served.emplace_back(maps.transmitters[static_cast<size_t>(server[i]) - 1], pixels[i]);
        }
        maps.layers.push_back({"standard_error_db",
                               "Standard error of the gain: measure next where it is high",
                               "error (dB)",
                               channel->FindStandardErrors(served)});
    }

    if (csv)
    {
        csv.Write(FormatCsv(pixels, maps));
    }
    else if (!png)
    {
        std::cout << FormatCsv(pixels, maps);
    }
    if constexpr (CAN_DRAW)
    {
        if (png)
        {
            png.Write(DrawMaps(channel->GetScene(), maps));
        }
    }
}

} // namespace

Command
MakeCoverageCommand()
{
    return {"coverage",
            "Map the gain; with several transmitters, the best server and the SINR too",
            {{"tx", "A transmitter at x,y,z; give it once for each", Flag::Kind::LIST},
             {"rx", "A place x,y,z to mark in the picture", Flag::Kind::LIST},
             {"png", "Draw the maps into this file"},
             {"csv", "Write the maps into this file; with neither, they go to standard output"},
             {"blocks",
              "Stop at blocks of about five wavelengths, and map their mean",
              Flag::Kind::SWITCH},
             {"rice", "Map the Rice K factor too", Flag::Kind::SWITCH},
             {"step", "Metres between pixels [about 60000 pixels]"},
             {"height", "The receivers' z [the first transmitter's]"},
             {"power", "Each transmitter's power for the SINR, in dBm [20]"},
             {"noise", "Noise for the SINR, in dBm [thermal over the bandwidth, and 7 dB]"}},
            MapCoverage};
}

} // namespace mrfdpf
