#ifndef MR_FDPF_CHANNEL_LINK_QUERY_H
#define MR_FDPF_CHANNEL_LINK_QUERY_H

#include "engine/antenna.h"

#include <optional>

namespace mrfdpf
{

/// The link that a signal is sent over.
struct LinkQuery
{
    End tx;
    End rx;
    /// The ends as a scalar model sees them, if one has applied their local mean already.
    std::optional<std::pair<End, End>> scalarEnds;
};

} // namespace mrfdpf

#endif
