#ifndef MR_FDPF_SPECTRUM_PROPAGATION_LOSS_MODEL_H
#define MR_FDPF_SPECTRUM_PROPAGATION_LOSS_MODEL_H

#include "mr-fdpf-channel-user.h"

#include "ns3/mr-fdpf-ns3-version.h"
#include "ns3/spectrum-propagation-loss-model.h"

namespace mrfdpf
{
class SpectrumFilter;
template <typename Filter>
class FilterSet;
} // namespace mrfdpf

namespace ns3
{

/**
 * \ingroup mr-fdpf
 * \brief The faded gain of a floor plan in each bin of a signal.
 *
 * \f[ S_r = S_t \, \langle |H(f)|^2 \rangle \f]
 *
 * where the mean is over a bin's width. This is the whole path loss. With Normalized, or on a
 * channel that has MrFdpfPropagationLossModel too, it is divided by that model's gain, so that the
 * two together are. The skirts of a spectral mask get the local mean.
 *
 * Stock Wi-Fi and LTE know no antenna pairs. With Antennas, or a node's MrFdpfNodeAntenna, the
 * gain is that after Combining, over the number of antennas that the receiver models by itself.
 */
class MrFdpfSpectrumPropagationLossModel : public SpectrumPropagationLossModel,
                                           public MrFdpfChannelUser
{
  public:
    MrFdpfSpectrumPropagationLossModel();

    /// \return the object TypeId
    static TypeId GetTypeId();

  private:
    Ptr<SpectrumValue> DoCalcRxPowerSpectralDensity(Ptr<const MrFdpfSignal> signal,
                                                    Ptr<const MobilityModel> a,
                                                    Ptr<const MobilityModel> b) const override;

#if MR_FDPF_SPECTRUM_ASSIGNS_STREAMS
    int64_t DoAssignStreams(int64_t /* stream */) override
    {
        return 0;
    }
#endif

    bool m_normalized{false}; //!< Whether to divide by the local mean
    uint32_t m_antennas{1};   //!< Of a node that names no count
    std::string m_combining;  //!< The attribute Combining
    std::shared_ptr<mrfdpf::FilterSet<mrfdpf::SpectrumFilter>> m_filters; //!< For each set of bins
};

} // namespace ns3

#endif
