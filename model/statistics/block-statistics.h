#ifndef MR_FDPF_STATISTICS_BLOCK_STATISTICS_H
#define MR_FDPF_STATISTICS_BLOCK_STATISTICS_H

#include "channel/channel.h"

namespace mrfdpf
{

/// The field from one transmitter, over the air of a block about five wavelengths wide.
struct BlockStatistics
{
    Rectangle area;
    double meanGain{0};
    double meanEnvelope{0}; ///< As an amplitude
    double riceK{0};
    std::vector<double> modePowers; ///< As in BlockField
};

/// @return the statistics of the block around each of `to`; the modes only for a single one
std::vector<BlockStatistics> MapBlockStatistics(Channel& channel,
                                                const Position& from,
                                                const std::vector<Position>& to);

} // namespace mrfdpf

#endif
