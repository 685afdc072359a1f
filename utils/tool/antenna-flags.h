#ifndef MR_FDPF_TOOL_ANTENNA_FLAGS_H
#define MR_FDPF_TOOL_ANTENNA_FLAGS_H

#include "base/units.h"
#include "engine/antenna.h"
#include "formats/gain-table.h"
#include "tool/arguments.h"

namespace mrfdpf
{

inline std::vector<Flag>
WithPatternFlags(std::vector<Flag> flags)
{
    flags.insert(flags.end(),
                 {{"tx-pattern", "The transmitter's antenna: a CSV of azimuth_deg and gain_db"},
                  {"tx-bearing", "Where its azimuth 0 points, in degrees anticlockwise from x [0]"},
                  {"rx-pattern", "The receiver's antenna"},
                  {"rx-bearing", "Where its azimuth 0 points [0]"}});
    return flags;
}

/// @param end "tx" or "rx" @return null without a pattern
inline std::shared_ptr<const Antenna>
ReadPattern(const Arguments& arguments, const std::string& end)
{
    if (!arguments.Has(end + "-pattern") && !arguments.Has(end + "-bearing"))
    {
        return nullptr;
    }
    const GainTable table(arguments.GetText(end + "-pattern"));
    const double bearing = arguments.GetNumber(end + "-bearing", 0, -360, 360);
    return Antenna::MakeVertical(std::vector<Antenna::Element>(1), [&](double azimuth) {
        return std::sqrt(FromDb(table.GetGainDb(azimuth * 180 / PI - bearing)));
    });
}

} // namespace mrfdpf

#endif
