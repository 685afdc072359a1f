#include "base/rounding.h"
#include "base/units.h"
#include "channel/element-response.h"
#include "channel/free-space.h"
#include "state-flags.h"
#include "statistics/delay-statistics.h"
#include "statistics/fading-statistics.h"
#include "statistics/spatial-statistics.h"
#include "tool/commands.h"
#include "tool/json.h"

#include <iostream>

namespace mrfdpf
{
namespace
{

constexpr double STEPS = 1e4; // Four decimals

Json
ToJson(const Eigen::MatrixXcd& matrix)
{
    Json parts{{"re", Json::array()}, {"im", Json::array()}};
    for (Eigen::Index i = 0; i < matrix.rows(); ++i)
    {
        for (Eigen::Index j = 0; j < matrix.cols(); ++j)
        {
            parts["re"][i][j] = Round(matrix(i, j).real(), STEPS);
            parts["im"][i][j] = Round(matrix(i, j).imag(), STEPS);
        }
    }
    return parts;
}

void
PrintStatistics(const Arguments& arguments)
{
    constexpr size_t MOST_ANTENNAS = 16;
    const Settings& settings = arguments.GetSettings();
    const std::shared_ptr<Channel> channel = OpenChannel(arguments, settings);
    End tx(arguments.GetPositions("tx")[0]);
    End rx(arguments.GetPositions("rx")[0]);
    const std::vector<double> frequencies =
        SpreadOverBand(settings, arguments.GetCount("points", 9, 1024));
    const double snrDb = arguments.GetNumber("snr", 20, -100, 200);
    for (const auto& [end, flag] : {std::pair{&tx, "tx-antennas"}, {&rx, "rx-antennas"}})
    {
        end->antenna = Antenna::MakeVertical(
            Antenna::LineUp(arguments.GetCount(flag, 2, MOST_ANTENNAS), settings.frequency));
    }
    const Eigen::MatrixXcd samples = SamplePlacements(*channel, tx, rx);
    const double power = std::max(samples.cwiseAbs2().mean(), LOWEST_GAIN);
    double capacity = 0;
    for (const auto& row : samples.rowwise())
    {
        capacity += FindCapacity(ToChannelMatrix(row, tx.CountElements()), FromDb(snrDb) / power) /
                    static_cast<double>(samples.rows());
    }
    const Eigen::MatrixXcd here =
        ToChannelMatrix(channel->GetCarrierResponse(tx, rx), tx.CountElements());
    Json report{
        {"mean_gain_db", Round(ToDb(channel->GetMeanGain(tx.position, rx.position)), STEPS)},
        {"rice_k", Round(EstimateRiceK(samples.col(0)), STEPS)},
        {"spatial_correlation", ToJson(Correlate(samples) / power)},
        {"snr_db", snrDb},
        {"mean_capacity_bit_per_s_hz", Round(capacity, STEPS)},
        {"condition_number", Round(FindConditionNumber(here), STEPS)}};
    if (settings.bandwidth > 0)
    {
        const BandScan scan = ScanSurroundings(*channel, tx.position, rx.position);
        const DelayMoments delays = FindDelayMoments(scan);
        report.update(
            {{"mean_delay_s", Round(delays.mean, 1e12)},
             {"rms_delay_spread_s", Round(delays.spread, 1e12)},
             {"coherence_bandwidth_hz", std::llround(FindCoherenceBandwidth(scan))},
             {"subcarriers_hz", frequencies},
             {"subcarrier_correlation",
              ToJson(FindSubcarrierCorrelation(*channel, tx.position, rx.position, frequencies))}});
    }
    std::cout << FormatJson(report);
}

} // namespace

Command
MakeStatsCommand()
{
    return {"stats",
            "Print one link's fading, delay and MIMO statistics, as JSON",
            {{"tx", "The transmitter, x,y,z"},
             {"rx", "The receiver, x,y,z"},
             {"tx-antennas", "Its elements, half a wavelength apart along y [2]"},
             {"rx-antennas", "Likewise [2]"},
             {"snr", "Mean SNR at each receiving element, in dB, for the capacity [20]"},
             {"points", "Subcarriers to correlate, with the band's edges [9]"}},
            PrintStatistics};
}

} // namespace mrfdpf
