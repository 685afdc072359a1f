#ifndef MR_FDPF_CHANNEL_DOOR_CHANNELS_H
#define MR_FDPF_CHANNEL_DOOR_CHANNELS_H

#include "channel/channel.h"

#include <list>

namespace mrfdpf
{

/// A scene's channel for each recent state of its doors. Each is solved as a scene of its own.
class DoorChannels
{
  public:
    /// @return those of a channel's scene and settings, shared with all who have the same
    static std::shared_ptr<DoorChannels> Open(const std::shared_ptr<Channel>& asWritten);

    explicit DoorChannels(std::shared_ptr<Channel> asWritten);

    const Scene& GetScene() const
    {
        return m_asWritten->GetScene();
    }

    /// @return the channel, which expects the nodes that the one before did
    const std::shared_ptr<Channel>& Select(const DoorStates& states);

  private:
    void MakeRoom();

    std::shared_ptr<Channel> m_asWritten;
    std::list<std::pair<DoorStates, std::shared_ptr<Channel>>> m_recent; ///< The last used first
};

} // namespace mrfdpf

#endif
