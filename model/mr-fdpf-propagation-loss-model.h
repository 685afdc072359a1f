#ifndef MR_FDPF_PROPAGATION_LOSS_MODEL_H
#define MR_FDPF_PROPAGATION_LOSS_MODEL_H

#include "mr-fdpf-channel-user.h"

#include "ns3/propagation-loss-model.h"

namespace ns3
{

/**
 * \ingroup mr-fdpf
 * \brief The whole path loss of a floor plan, at the frequency of the signal that is being sent.
 *
 * \f[ P_r = P_t \left( \frac{\lambda}{4 \pi d} \right)^2 \langle |V / V_0|^2 \rangle \f]
 *
 * where \f$ V \f$ is the field on the plan, \f$ V_0 \f$ the field without walls, and the mean is
 * over about 0.6 m of air at both ends. With Faded there is no mean.
 */
class MrFdpfPropagationLossModel : public PropagationLossModel, public MrFdpfChannelUser
{
  public:
    /// \return the object TypeId
    static TypeId GetTypeId();

  private:
    double DoCalcRxPower(double txPowerDbm,
                         Ptr<MobilityModel> a,
                         Ptr<MobilityModel> b) const override;
    int64_t DoAssignStreams(int64_t stream) override;

    bool m_faded{false}; //!< Whether to give the value at the points themselves
};

} // namespace ns3

#endif
