#ifndef MR_FDPF_BLOCK_LINK_H
#define MR_FDPF_BLOCK_LINK_H

#include "mr-fdpf-channel-model.h"

#include <array>

namespace mrfdpf
{
class Neighbourhoods;
}

namespace ns3
{

/**
 * \ingroup mr-fdpf
 * \brief The block-to-block matrix between the surroundings of two places, at Frequency.
 *
 * One more placement, bearing or pattern in them costs no pass through the tree.
 */
class MrFdpfBlockLink
{
  public:
    /**
     * \param model the channel
     * \param tx,rx the blocks' centres
     * \param reach metres from each centre that hold the antennas, as stretched by the scale
     * \param tolerance modes weaker than this share of the strongest one's amplitude are dropped
     */
    MrFdpfBlockLink(const MrFdpfChannelModel& model,
                    const Vector& tx,
                    const Vector& rx,
                    double reach,
                    double tolerance = 1e-4);

    /// \return H[rx element][tx element]; an antenna that leaves its block goes through the tree
    MrFdpfChannelModel::Matrix GetChannelMatrix(const Vector& tx,
                                                const PhasedArrayModel& txArray,
                                                const Vector& rx,
                                                const PhasedArrayModel& rxArray) const;

    /// \return the modes kept at the transmitter; 0 where the blocks overlap or are too large
    size_t GetNumModes() const;

  private:
    /// Joins the blocks again if a door has changed.
    void Update() const;

    Ptr<MrFdpfChannelModel> m_model;                          //!< With the given one's attributes
    std::array<Vector, 2> m_centres;                          //!< Of the blocks
    double m_reach;                                           //!< As given
    double m_tolerance;                                       //!< As given
    mutable std::shared_ptr<mrfdpf::Channel> m_channel;       //!< Keeps the trees
    mutable std::shared_ptr<mrfdpf::Neighbourhoods> m_blocks; //!< The matrix
};

} // namespace ns3

#endif
