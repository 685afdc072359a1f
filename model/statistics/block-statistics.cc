#include "statistics/block-statistics.h"

#include "channel/free-space.h"
#include "statistics/fading-statistics.h"

namespace mrfdpf
{

std::vector<BlockStatistics>
MapBlockStatistics(Channel& channel, const Position& from, const std::vector<Position>& to)
{
    std::vector<BlockStatistics> statistics;
    statistics.reserve(to.size());
    for (const BlockField& block : channel.GetEngine().MapBlocks(from, to))
    {
        const double gain = channel.ToMapGain(block.meanExcess, from, to[statistics.size()]);
        statistics.push_back(
            {block.area,
             gain,
             block.meanEnvelope * std::sqrt(gain / std::max(block.meanExcess, LOWEST_GAIN)),
             EstimateRiceK(block.meanEnvelope, block.meanExcess),
             block.modePowers});
    }
    return statistics;
}

} // namespace mrfdpf
