#include "base/units.h"
#include "pictures/path-picture.h"
#include "state-flags.h"
#include "tool/commands.h"
#include "tool/output.h"

#include <iostream>

namespace mrfdpf
{
namespace
{

void
PrintPaths(const Arguments& arguments)
{
    const OutputFile png(arguments, "png");
    const Position tx = arguments.GetPositions("tx")[0];
    const Position rx = arguments.GetPositions("rx")[0];
    const size_t count = arguments.GetCount("count", 10, MOST_ARRIVALS);
    const std::shared_ptr<Channel> channel = OpenChannel(arguments, arguments.GetSettings());
    channel->Expect(ListArrivalEnds(*channel, tx, rx));
    const std::vector<Arrival> arrivals = FindArrivals(*channel, tx, rx, count);

    std::cout << "delay_ns,gain_db,tx_azimuth_deg,tx_inclination_deg,rx_azimuth_deg,"
                 "rx_inclination_deg,drawn\n";
    for (const auto& [delay, gain, bearings, isDrawn] : arrivals)
    {
        std::cout << FormatFixed(delay * 1e9, 2) << ',' << FormatFixed(ToDb(gain), 2);
        for (const Bearing& bearing : {bearings.tx, bearings.rx})
        {
            std::cout << ',' << FormatFixed(bearing.azimuth * 180 / PI, 1) << ','
                      << FormatFixed(bearing.inclination * 180 / PI, 1);
        }
        std::cout << ',' << (isDrawn ? 1 : 0) << '\n';
    }
    if constexpr (CAN_DRAW)
    {
        if (png)
        {
            png.Write(DrawPaths(channel->GetScene(),
                                {tx, rx, arrivals},
                                MakeTitle(channel->GetSettings())));
        }
    }
}

} // namespace

Command
MakePathsCommand()
{
    return {"paths",
            "Print the delay, gain and angles of one link's strongest paths, as CSV",
            {{"tx", "The transmitter, x,y,z"},
             {"rx", "The receiver, x,y,z"},
             {"count", "How many paths at most, up to 32 [10]"},
             {"png", "Draw them on the plan into this file"}},
            PrintPaths};
}

} // namespace mrfdpf
