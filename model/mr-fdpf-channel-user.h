#ifndef MR_FDPF_CHANNEL_USER_H
#define MR_FDPF_CHANNEL_USER_H

#include "mr-fdpf-channel-model.h"

namespace ns3
{

/**
 * \ingroup mr-fdpf
 * \brief A base for models that own an MrFdpfChannelModel, and offer its attributes as their own.
 */
class MrFdpfChannelUser
{
  public:
    MrFdpfChannelUser();
    virtual ~MrFdpfChannelUser() = default;

    /**
     * Numbers can be given as any numeric value, or as a string with a unit, such as "2.437GHz".
     * \param tid of MrFdpfChannelModel or of a class derived from this one
     * \return the same, with an attribute for each setting, and BuildingState
     */
    static TypeId AddChannelAttributes(TypeId tid);

    /// \return the channel, with this model's attributes
    const Ptr<MrFdpfChannelModel>& GetChannelModel() const
    {
        return m_channelModel;
    }

    /// From now on, this model has the other's settings, and a change to one changes both.
    void ShareChannelModel(const MrFdpfChannelUser& other)
    {
        m_channelModel = other.m_channelModel;
    }

  private:
    Ptr<MrFdpfChannelModel> m_channelModel{CreateObject<MrFdpfChannelModel>()}; //!< The channel
};

} // namespace ns3

#endif
