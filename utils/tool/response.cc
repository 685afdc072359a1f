#include "base/text.h"
#include "base/units.h"
#include "channel/free-space.h"
#include "pictures/chart.h"
#include "state-flags.h"
#include "statistics/delay-statistics.h"
#include "tool/antenna-flags.h"
#include "tool/commands.h"
#include "tool/output.h"

#include <iomanip>
#include <iostream>

namespace mrfdpf
{
namespace
{

Chart
ChartDelays(const BandScan& scan)
{
    constexpr double FAINTEST_SHOWN_DB = -40;
    const DelayProfile profile = FindDelayProfile(scan);
    const DelayMoments moments = FindDelayMoments(scan);
    const double peak = *std::max_element(profile.powers.begin(), profile.powers.end());
    Chart chart{Concat("Power delay profile: mean ",
                       FormatFixed(moments.mean * 1e9, 1),
                       " ns, RMS spread ",
                       FormatFixed(moments.spread * 1e9, 1),
                       " ns"),
                "delay (ns)",
                "power over the peak (dB)",
                {}};
    size_t last = 0;
    for (size_t i = 0; i < profile.powers.size(); ++i)
    {
        const double level = ToDb((profile.powers[i] + LOWEST_GAIN) / (peak + LOWEST_GAIN));
        chart.points.push_back({profile.delays[i] * 1e9, level});
        last = level > FAINTEST_SHOWN_DB ? i : last;
    }
    chart.points.resize(std::min(chart.points.size(), last + last / 4 + 1));
    return chart;
}

/// Exact trees are too dear to scan more finely than the user asked.
BandScan
Scan(Channel& channel, const End& tx, const End& rx, const std::vector<double>& frequencies)
{
    if (channel.GetSettings().method != BandMethod::EXACT || frequencies.size() < 2)
    {
        return ScanLink(channel, tx, rx);
    }
    return {channel.GetExcess(tx, rx, {0, 0, frequencies}),
            frequencies[1] - frequencies[0],
            tx.position.GetDistance(rx.position) / SPEED_OF_LIGHT};
}

void
PrintResponse(const Arguments& arguments)
{
    const OutputFile png(arguments, "png");
    Settings settings = arguments.GetSettings();
    settings.sources = arguments.Has("sources") ? settings.sources : 1;
    const std::shared_ptr<Channel> channel = OpenChannel(arguments, settings);
    End tx(arguments.GetPositions("tx")[0]);
    End rx(arguments.GetPositions("rx")[0]);
    tx.antenna = ReadPattern(arguments, "tx");
    rx.antenna = ReadPattern(arguments, "rx");
    const std::vector<double> frequencies =
        SpreadOverBand(settings, arguments.GetCount("points", 65, 1000000));
    if (png && frequencies.size() < 2)
    {
        throw InputError("--png needs at least 2 --points");
    }
    channel->ExpectFaded({tx, rx});
    const std::vector<Complex> response = channel->GetResponse(tx, rx, frequencies);
    Chart chart{MakeTitle(settings) + ": frequency response", "frequency (MHz)", "gain (dB)", {}};
    std::cout << "freq_hz,re,im\n" << std::setprecision(9);
    for (size_t i = 0; i < frequencies.size(); ++i)
    {
        std::cout << FormatExactly(frequencies[i]) << ',' << response[i].real() << ','
                  << response[i].imag() << '\n';
        chart.points.push_back({frequencies[i] / 1e6, ToDb(std::norm(response[i]))});
    }
    if constexpr (CAN_DRAW)
    {
        if (png)
        {
            png.Write(DrawCharts({chart, ChartDelays(Scan(*channel, tx, rx, frequencies))}));
        }
    }
}

} // namespace

Command
MakeResponseCommand()
{
    return {"response",
            "Print one link's frequency response across the band, as CSV",
            WithPatternFlags({{"tx", "The transmitter, x,y,z"},
                              {"rx", "The receiver, x,y,z"},
                              {"points", "How many frequencies, with the band's edges [65]"},
                              {"png", "Draw the response and the delay profile into this file"}}),
            PrintResponse};
}

} // namespace mrfdpf
