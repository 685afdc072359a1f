#ifndef MR_FDPF_CHANNEL_BEAM_FILTER_H
#define MR_FDPF_CHANNEL_BEAM_FILTER_H

#include "channel/channel.h"

namespace mrfdpf
{

/// The channel between the ports of two arrays, on one set of bins. H is kept apart from the beams.
class BeamFilter
{
  public:
    BeamFilter(std::shared_ptr<Channel> channel, const std::vector<double>& frequencies);

    /**
     * Bins in a mask's skirts get the channel at the set frequency, and silent runs get zeros.
     * @param txBeams,rxBeams elements by ports, as they multiply H
     * @return a row for each bin and a column for each pair of ports, the transmitter's fastest
     */
    Eigen::MatrixXcd Apply(const double* density,
                           const LinkQuery& query,
                           const Eigen::MatrixXcd& txBeams,
                           const Eigen::MatrixXcd& rxBeams);

  private:
    /// H over a run, as few shapes in frequency times their weights for each pair of elements.
    struct Factored
    {
        explicit Factored(Eigen::MatrixXcd response);

        Eigen::MatrixXcd shapes;
        Eigen::MatrixXcd weights;
    };

    /// @param run null for the set frequency alone
    const Factored& GetFactored(const End& tx, const End& rx, const BinRun* run);

    std::shared_ptr<Channel> m_channel;
    size_t m_bins;
    std::vector<BinRun> m_runs;
    LruCache<NumberKey<9>, Factored> m_responses;
};

} // namespace mrfdpf

#endif
