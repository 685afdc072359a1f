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
    const std::vector<double> factors = channel.MapCrowdFactors(from, to);
    for (const BlockField& block : channel.GetEngine().MapBlocks(from, to))
    {
        const Position& pixel = to[statistics.size()];
        const double factor = factors[statistics.size()];
        const double gain = channel.ToMapGain(block.meanExcess, from, pixel, factor);
        double riceK = EstimateRiceK(block.meanEnvelope, block.meanExcess);
        double envelope = block.meanEnvelope / std::sqrt(std::max(block.meanExcess, LOWEST_GAIN));
        const double solved = channel.GetUnplanned().FindSolvedShare(block.meanExcess, from, pixel);
        if (solved < 1 || factor != 1)
        {
            // Scattered paths take their share of the steady wave too. What people take is taken
            // from it, and what they add fades.
            const double steady = solved *
                                  std::max(0.0, riceK / (riceK + 1) - std::max(0.0, 1 - factor)) /
                                  std::max(factor, LOWEST_GAIN);
            riceK = steady / (1 - steady);
            envelope = FindRiceEnvelope(riceK);
        }
        statistics.push_back(
            {block.area, gain, envelope * std::sqrt(gain), riceK, block.modePowers});
    }
    return statistics;
}

} // namespace mrfdpf
