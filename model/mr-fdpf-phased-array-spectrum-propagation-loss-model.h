#ifndef MR_FDPF_PHASED_ARRAY_SPECTRUM_PROPAGATION_LOSS_MODEL_H
#define MR_FDPF_PHASED_ARRAY_SPECTRUM_PROPAGATION_LOSS_MODEL_H

#include "mr-fdpf-channel-user.h"

#include "ns3/mr-fdpf-ns3-version.h"
#include "ns3/phased-array-spectrum-propagation-loss-model.h"

#include <map>

namespace mrfdpf
{
class BeamFilter;
template <typename Filter>
class FilterSet;
} // namespace mrfdpf

namespace ns3
{

/**
 * \ingroup mr-fdpf
 * \brief The gain of a floor plan in each bin, between two arrays and their beams.
 *
 * \f[ S_r(f) = S_t(f) \, |u^T H(f) s|^2 \f]
 *
 * with \f$ u^H \f$ under ConjugateReceiveBeam, which is on from ns-3.47, as in that release's 3GPP
 * model. From ns-3.41 on, H is
 * taken between ports, fills spectrumChannelMatrix, and is multiplied by the precoding matrix.
 * This is the whole path loss; with Normalized it is divided by the isotropic local mean.
 */
class MrFdpfPhasedArraySpectrumPropagationLossModel
    : public PhasedArraySpectrumPropagationLossModel,
      public MrFdpfChannelUser
{
  public:
    MrFdpfPhasedArraySpectrumPropagationLossModel();

    /// \return the object TypeId
    static TypeId GetTypeId();

  private:
#if MR_FDPF_HAS_PORTS
    int64_t DoAssignStreams(int64_t /* stream */) override
    {
        return 0;
    }
#endif

    Ptr<MrFdpfBeamedSignal> DoCalcRxPowerSpectralDensity(
        Ptr<const MrFdpfSignal> signal,
        Ptr<const MobilityModel> a,
        Ptr<const MobilityModel> b,
        Ptr<const PhasedArrayModel> aArray,
        Ptr<const PhasedArrayModel> bArray) const override;

    /// Warns of an array that receives with the weights it sent with, which conjugating misaims.
    void CheckFixedBeams(const PhasedArrayModel& sender, const PhasedArrayModel& receiver) const;

    bool m_normalized{false};                           //!< Whether to divide by the local mean
    bool m_conjugates{MR_FDPF_CONJUGATES_RECEIVE_BEAM}; //!< Whether the receive beam is conjugated
    mutable std::map<uint32_t, PhasedArrayModel::ComplexVector> m_sentWith; //!< By array
    std::shared_ptr<mrfdpf::FilterSet<mrfdpf::BeamFilter>> m_filters; //!< H for each set of bins
};

} // namespace ns3

#endif
