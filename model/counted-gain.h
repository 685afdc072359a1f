#ifndef MR_FDPF_COUNTED_GAIN_H
#define MR_FDPF_COUNTED_GAIN_H

#include "airwaves.h"
#include "antenna-adapter.h"

namespace mrfdpf
{

// Each gain counts once. The models work out the whole link, with the nodes' patterns and elements,
// and then divide by whatever share of that ns-3 applies by itself.

/// @return the gain along the straight line of the nodes' patterns that their PHYs have too
double FindCountedPatterns(const NodePlace& from, const NodePlace& to, const Transmission& signal);

/// @return how many of a receiver's elements its PHY already adds a gain for
double FindCountedElements(const NodePlace& to, const Transmission& signal);

} // namespace mrfdpf

#endif
