#ifndef MR_FDPF_MATRIX_CHANNEL_MODEL_H
#define MR_FDPF_MATRIX_CHANNEL_MODEL_H

#include "mr-fdpf-channel-user.h"

#include "ns3/matrix-based-channel-model.h"

#include <map>

namespace ns3
{

/**
 * \ingroup mr-fdpf
 * \brief The channel of a floor plan as taps, for ThreeGppSpectrumPropagationLossModel.
 *
 * \f[ H(f) = \sqrt{G} \sum_n h_n e^{-j 2 \pi f \tau_n} \f]
 *
 * holds across Bandwidth, where G is the gain of an MrFdpfPropagationLossModel beside it. The taps
 * are those of this moment's places, doors and people, so the Doppler term of the stock model is
 * cancelled by \f$ \alpha D \f$.
 */
class MrFdpfMatrixChannelModel : public MatrixBasedChannelModel, public MrFdpfChannelUser
{
  public:
    /// \return the object TypeId
    static TypeId GetTypeId();

    /// \return H[element of b][element of a][tap]. Each new one has a later time than the last.
    Ptr<const ChannelMatrix> GetChannel(Ptr<const MobilityModel> a,
                                        Ptr<const MobilityModel> b,
                                        Ptr<const PhasedArrayModel> aArray,
                                        Ptr<const PhasedArrayModel> bArray) override;

    /// \return the taps' delays in seconds, and their mean directions in degrees from `a` to `b`
    Ptr<const ChannelParams> GetParams(Ptr<const MobilityModel> a,
                                       Ptr<const MobilityModel> b) const override;

  protected:
    void DoDispose() override;

  private:
    struct Kept;

    /// \return what is kept of the channel that serves the signal from `a` to `b`
    Kept& Open(const MobilityModel& a, const MobilityModel& b) const;

    void SetMostTaps(uint32_t most);
    uint32_t GetMostTaps() const;

    uint32_t m_mostTaps{0}; //!< The attribute MaxTaps
    int64_t m_lastStep{-1}; //!< The time of the newest matrix
    mutable std::map<const mrfdpf::Channel*, std::shared_ptr<Kept>> m_kept; //!< By band and doors
};

} // namespace ns3

#endif
