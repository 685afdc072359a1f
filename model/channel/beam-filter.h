#ifndef MR_FDPF_CHANNEL_BEAM_FILTER_H
#define MR_FDPF_CHANNEL_BEAM_FILTER_H

#include "channel/bins.h"

namespace mrfdpf
{

/// The channel between the ports of two arrays, on one set of bins. H is kept apart from the beams.
class BeamFilter
{
  public:
    struct Ports
    {
        /// A row for each bin and a column for each pair of ports, the transmitter's fastest.
        /// A wide bin has the matrix at its centre, scaled as a whole to its mean power.
        Eigen::MatrixXcd responses;
        /// The mean of H^H H over each bin, which gives any precoder's power. None if all are
        /// narrow.
        std::vector<Eigen::MatrixXcd> correlations;
    };

    BeamFilter(Channel& channel, const std::vector<Bin>& bins);

    /**
     * Bins in a mask's skirts get the channel at the set frequency, and silent runs get zeros.
     * @param txBeams,rxBeams elements by ports, as they multiply H
     */
    Ports Apply(const double* density,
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

    /// Adds a run's samples to the correlations, and gives each bin the sample at its centre.
    void AddToWideBins(const Bins::Run& run, const Eigen::MatrixXcd& samples, Ports& ports) const;

    Channel& m_channel;
    Bins m_bins;
    LruCache<NumberKey<10>, Factored> m_responses;
};

} // namespace mrfdpf

#endif
