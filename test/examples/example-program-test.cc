#include "support/program.h"

#include <iterator>
#include <numeric>

namespace mrfdpf::example_test
{
namespace
{

const std::string SMALL = " --ns3::MrFdpfChannelModel::FrequencyScale=3 ";

void
WifiShowsTheWall(Law& law)
{
    law.Write("wall.yaml",
              "bounds: [0, 0, 8, 4]\nwalls: [{from: [4, 0], to: [4, 4], thickness: 0.2, material: "
              "concrete}]");
    for (const char* spectrum : {"0", "1"})
    {
        const Outcome outcome =
            RunShell(law,
                     "mr-fdpf-wifi --scene=wall.yaml --aps=1,2,1 --stations=7,2,1 --seconds=0.2" +
                         SMALL + "--spectrum=" + spectrum);
        std::istringstream row(outcome.output.substr(outcome.output.rfind("Mbit/s") + 6));
        const std::vector<double> cells{std::istream_iterator<double>(row), {}};
        law.ExpectNear(cells.at(4), 16 + FriisDb({1, 2, 1}, {7, 2, 1}) - 14.8, 1.5, "our signal");
        law.ExpectNear(cells.at(5), 30, 2, "all that is offered arrives");
        law.ExpectNear(cells.at(7),
                       16 + FriisDb({}, {1, 0, 0}) - 30 * std::log10(6),
                       0.1,
                       "log-distance");
    }
}

void
OfdmaMeasuresTheGainOfEachUnit(Law& law)
{
    RunShell(law, "mr-fdpf-ofdma --seconds=0.2 --output=out.csv" + SMALL);
    const Table table(law.GetPath("out.csv"), {"gain_db", "signal_dbm"});
    int measured = 0;
    for (const Table::Row& row : table.GetRows())
    {
        if (!table.GetText(row, "signal_dbm").empty())
        {
            ++measured;
            law.ExpectNear(table.GetNumber(row, "signal_dbm") - table.GetNumber(row, "gain_db"),
                           16.02 + ToDb(26 / 242.0),
                           0.7,
                           "a unit's share of the power");
        }
    }
    law.ExpectAtLeast(measured, 8, "units in use");
}

void
SelectiveSchedulerBeatsRoundRobin(Law& law)
{
    RunShell(law, "mr-fdpf-lte-femtocells --seconds=0.2 --output=out.csv" + SMALL);
    const std::vector<double> rates = ReadColumn(law, "out.csv", "mbit_per_s");
    const auto middle = rates.begin() + rates.size() / 2;
    const double roundRobin = std::accumulate(rates.begin(), middle, 0.0);
    law.ExpectAtLeast(roundRobin, 1, "round robin");
    law.ExpectAtLeast(std::accumulate(middle, rates.end(), 0.0), 1.05 * roundRobin, "fair");
}

void
MastReachesOverTheRoof(Law& law)
{
    const auto measure = [&](int height, const std::string& user) {
        const std::string output =
            RunShell(law, Concat("mr-fdpf-mast --height=", height, SMALL)).output;
        std::istringstream row(output.substr(output.find(user) + user.size()));
        double gain = NAN;
        double free = NAN;
        row >> gain >> free;
        return gain - free;
    };
    law.ExpectNear(measure(40, "far-behind"), 0, 1.5, "in sight of a tall mast");
    law.ExpectAtMost(measure(6, "far-behind"), -6, "in the shadow from a low one");
}

void
WalkFollowsFriisInTheOpen(Law& law)
{
    law.Write("empty.yaml", "bounds: [0, 0, 8, 3]\nwalls: []\n");
    RunShell(law,
             "mr-fdpf-corridor-walk --scene=empty.yaml --ap=1,1,2 --path='2,2,1 7,2,1' --speed=10 "
             "--output=out.csv" +
                 SMALL);
    const Table table(law.GetPath("out.csv"), {"x", "mean_gain_db", "signal_dbm"});
    const Table::Row& last = table.GetRows().at(45);
    const double friis = FriisDb({1, 1, 2}, {table.GetNumber(last, "x"), 2, 1});
    law.ExpectNear(table.GetNumber(last, "mean_gain_db"), friis, 0.2, "local mean");
    law.ExpectNear(table.GetNumber(last, "signal_dbm"), 16.02 + friis, 0.5, "signal");
}

void
FourAntennasMultiplyCapacityAmongEchoes(Law& law)
{
    RunShell(law, "mr-fdpf-mimo-capacity --places=10,11,1 --output=out.csv" + SMALL);
    const double gain = ReadColumn(law, "out.csv", "mean_capacity").at(0) /
                        ReadColumn(law, "out.csv", "single_capacity").at(0);
    law.ExpectNear(gain, 3.3, 0.8, "between 2.5 and 4 streams");
}

void
BestBeamIsTheReflection(Law& law)
{
    RunShell(law,
             "mr-fdpf-beam-sweep --output=out.csv --ns3::MrFdpfChannelModel::FrequencyScale=2");
    const std::vector<double> gains = ReadColumn(law, "out.csv", "gain_db");
    const size_t best = std::max_element(gains.begin(), gains.end()) - gains.begin();
    const double mirror = std::atan2(3 - 0.125, 4) * 180 / PI;
    law.ExpectNear(ReadColumn(law, "out.csv", "tx_beam_deg")[best], -mirror, 4, "transmitter");
    law.ExpectNear(ReadColumn(law, "out.csv", "rx_beam_deg")[best], mirror, 4, "receiver");
}

const LawSuite SUITE("examples",
                     {LAW(WifiShowsTheWall),
                      LAW(OfdmaMeasuresTheGainOfEachUnit),
                      LAW(SelectiveSchedulerBeatsRoundRobin),
                      LAW(MastReachesOverTheRoof),
                      LAW(WalkFollowsFriisInTheOpen),
                      LAW(FourAntennasMultiplyCapacityAmongEchoes),
                      LAW(BestBeamIsTheReflection)});

} // namespace
} // namespace mrfdpf::example_test
