#ifndef MR_FDPF_STATE_FLAGS_H
#define MR_FDPF_STATE_FLAGS_H

#include "arguments.h"
#include "channel/channel.h"

namespace mrfdpf
{

/// @return a command's flags, with those for doors and people
std::vector<Flag> WithStateFlags(std::vector<Flag> flags);

/// @return the channel, with the doors and people that the flags give
std::shared_ptr<Channel> OpenChannel(const Arguments& arguments, const Settings& settings);

} // namespace mrfdpf

#endif
