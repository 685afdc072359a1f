#ifndef MR_FDPF_PROPAGATION_DELAY_MODEL_H
#define MR_FDPF_PROPAGATION_DELAY_MODEL_H

#include "mr-fdpf-channel-user.h"

#include "ns3/propagation-delay-model.h"

namespace mrfdpf
{
class MeanDelays;
}

namespace ns3
{

/**
 * \ingroup mr-fdpf
 * \brief The mean delay of the power that arrives, over the band.
 *
 * \f[ \tau = \frac{\int t \, P(t) \, dt}{\int P(t) \, dt} \ge \frac{d}{c} \f]
 *
 * It needs the trees of the whole band, as the spectrum model does.
 */
class MrFdpfPropagationDelayModel : public PropagationDelayModel, public MrFdpfChannelUser
{
  public:
    MrFdpfPropagationDelayModel();

    /// \return the object TypeId
    static TypeId GetTypeId();

    Time GetDelay(Ptr<MobilityModel> a, Ptr<MobilityModel> b) const override;

  private:
    int64_t DoAssignStreams(int64_t stream) override;

    std::shared_ptr<mrfdpf::MeanDelays> m_delays; //!< Of the links met so far
};

} // namespace ns3

#endif
