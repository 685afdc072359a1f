#ifndef MR_FDPF_SPECTRUM_PROPAGATION_LOSS_MODEL_H
#define MR_FDPF_SPECTRUM_PROPAGATION_LOSS_MODEL_H

#include "mr-fdpf-channel-user.h"

#include "ns3/mr-fdpf-ns3-version.h"
#include "ns3/spectrum-propagation-loss-model.h"

#include <map>

namespace mrfdpf
{
class SpectrumFilter;
}

namespace ns3
{

/**
 * \ingroup mr-fdpf
 * \brief The faded gain of a floor plan in each bin of a signal.
 *
 * \f[ S_r(f) = S_t(f) \, |H(f)|^2 \f]
 *
 * This is the whole path loss. With Normalized it is divided by MrFdpfPropagationLossModel's gain,
 * so that the two together are. It goes by the bins' own frequencies: a signal outside the set
 * band is solved when it first comes, and the skirts of a spectral mask get the local mean.
 */
class MrFdpfSpectrumPropagationLossModel : public SpectrumPropagationLossModel,
                                           public MrFdpfChannelUser
{
  public:
    /// \return the object TypeId
    static TypeId GetTypeId();

  protected:
    void DoDispose() override;

  private:
#if MR_FDPF_SIGNALS_ARE_PARAMETERS
    using Signal = SpectrumSignalParameters; //!< What this ns-3 release passes
#else
    using Signal = SpectrumValue; //!< What this ns-3 release passes
#endif

    Ptr<SpectrumValue> DoCalcRxPowerSpectralDensity(Ptr<const Signal> signal,
                                                    Ptr<const MobilityModel> a,
                                                    Ptr<const MobilityModel> b) const override;

#if MR_FDPF_SPECTRUM_ASSIGNS_STREAMS
    int64_t DoAssignStreams(int64_t /* stream */) override
    {
        return 0;
    }
#endif

    /// \return the filter for a set of bins
    mrfdpf::SpectrumFilter& GetFilter(const SpectrumModel& bins) const;

    bool m_normalized{false};                           //!< Whether to divide by the local mean
    mutable std::weak_ptr<mrfdpf::Channel> m_filtersOf; //!< The channel that the filters apply
    /// The filter of each SpectrumModel
    mutable std::map<SpectrumModelUid_t, std::shared_ptr<mrfdpf::SpectrumFilter>> m_filters;
};

} // namespace ns3

#endif
