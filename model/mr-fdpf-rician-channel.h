#ifndef MR_FDPF_RICIAN_CHANNEL_H
#define MR_FDPF_RICIAN_CHANNEL_H

#include "mr-fdpf-channel-model.h"

#include "ns3/random-variable-stream.h"

namespace mrfdpf
{
struct RicianModel;
}

namespace ns3
{

/**
 * \ingroup mr-fdpf
 * \brief Random draws of a MIMO channel with a link's predicted statistics.
 *
 * \f[ h = m e^{j \phi} + (R - m m^H)^{1/2} w \f]
 *
 * where m lies along the main eigenvector of R and holds K / (K + 1) of the power, as far as that
 * eigenvector can. \f$ \phi \f$ is uniform, and w is white and Gaussian.
 */
class MrFdpfRicianChannel
{
  public:
    /// \param statistics from MrFdpfChannelModel::GetSpatialStatistics(), or your own
    explicit MrFdpfRicianChannel(const MrFdpfChannelModel::SpatialStatistics& statistics);

    /// \return H[rx element][tx element], with the link's gain
    MrFdpfChannelModel::Matrix Draw();

    /// \param stream the first stream to use \return how many it takes
    int64_t AssignStreams(int64_t stream);

  private:
    std::shared_ptr<const mrfdpf::RicianModel> m_model; //!< m and the square root
    size_t m_txElements;                                //!< Columns of H
    Ptr<NormalRandomVariable> m_normal;                 //!< For w
    Ptr<UniformRandomVariable> m_uniform;               //!< For the phase
};

} // namespace ns3

#endif
