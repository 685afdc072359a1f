#include "bench/bench.h"
#include "scene/wall-index.h"
#include "statistics/block-statistics.h"
#include "statistics/delay-statistics.h"

#include <iostream>
#include <random>

namespace mrfdpf
{

void
BenchDelays()
{
    constexpr double SHORTEST = 3;
    Settings settings = MakeReferenceSettings();
    settings.bandwidth = 80e6;
    const std::shared_ptr<Channel> channel = Channel::Open(settings);
    const WallIndex walls(channel->GetScene().GetWalls());
    const Rectangle floor = channel->GetScene().GetWallBounds().Grown(-0.5);
    std::mt19937 random(1);
    std::vector<Position> places(60);
    for (Position& place : places)
    {
        place = {floor.low.x + floor.GetSize().x * random() / std::mt19937::max(),
                 floor.low.y + floor.GetSize().y * random() / std::mt19937::max(),
                 1.5};
    }
    channel->Expect({places.begin(), places.end()});
    std::array<std::vector<double>, 2> spreads;
    std::array<std::vector<double>, 2> riceKs;
    for (const Position& from : places)
    {
        const std::vector<BlockStatistics> blocks = MapBlockStatistics(*channel, from, places);
        for (size_t j = 0; j < places.size(); ++j)
        {
            if (from < places[j] && from.GetDistance(places[j]) > SHORTEST)
            {
                const Segment line{from.InPlan(), places[j].InPlan()};
                const size_t kind =
                    walls.IsBlocked(line, walls.FindNear(Rectangle::Around(line))) ? 1 : 0;
                spreads[kind].push_back(
                    1e9 * FindDelayMoments(ScanLink(*channel, from, places[j])).spread);
                riceKs[kind].push_back(blocks[j].riceK);
            }
        }
    }
    std::cout << "The reference office over 80 MHz\n";
    for (const size_t kind : {0, 1})
    {
        const std::string sight = kind == 0 ? "In sight" : "Out of sight";
        ReportQuantiles(sight + ", delay spread", spreads[kind], "ns");
        ReportQuantiles(sight + ", Rice K", riceKs[kind], "");
    }
}

} // namespace mrfdpf
