#include "support/program.h"

#include <nlohmann/json.hpp>

namespace mrfdpf::tool_test
{
namespace
{

const std::string EMPTY = " --scene=empty.yaml --frequency=2.437GHz --frequency-scale=2 ";

void
WriteScenes(Law& law)
{
    law.Write("empty.yaml", "bounds: [-3, 0, 3, 3]\nwalls: []\n");
    law.Write("office.csv", OFFICE_CSV);
}

void
ExpectPng(Law& law, const std::string& file)
{
    const std::string bytes = ReadFile(law.GetPath(file));
    law.Expect(bytes.substr(1, 3) == "PNG" && bytes.size() > 5000, file + " is no picture");
}

void
InspectDescribesWithoutSolving(Law& law)
{
    WriteScenes(law);
    const auto report =
        nlohmann::json::parse(RunShell(law,
                                       "mr-fdpf inspect --scene office.csv --frequency 2.437e9 "
                                       "--engine=2d --cache=off --png=plan.png")
                                  .output);
    law.Expect(report["bounds"] == nlohmann::json{0, 0, 8, 5}, "bounds");
    law.ExpectNear(report["cell_size_m"], WAVELENGTH / 6, 1e-9, "cell size");
    law.ExpectNear(report["cells"].get<double>() * std::pow(WAVELENGTH / 6, 2),
                   10.8 * 7.8,
                   2,
                   "area");
    ExpectPng(law, "plan.png");
    const Outcome huge =
        RunShell(law, "mr-fdpf inspect --scene=office.csv --frequency=900GHz --frequency-scale=1");
    law.Expect(nlohmann::json::parse(huge.output)["fits_memory_limit"] == false, "too large");
}

void
LinksKeepTheirColumns(Law& law)
{
    WriteScenes(law);
    law.Write("links.csv",
              "name;RX_X;rx_y;rx_z;tx_x;tx_y;tx_z\r\n=a,b;2,5;1;1;-2;1;1\r\nc;0;2;3;-2;1;1\r\n");
    for (const char* flag : {"", "--point"})
    {
        const Outcome outcome = RunShell(law, "mr-fdpf links --links=links.csv" + EMPTY + flag);
        law.ExpectText(outcome.output,
                       {"name,rx_x,rx_y,rx_z,tx_x,tx_y,tx_z,gain_db\n\"'=a,b\",2.5,1,"});
        const std::vector<double> gains = ReadColumn(law, "stdout", "gain_db");
        law.ExpectNear(gains.at(0), FriisDb({2.5, 1, 1}, {-2, 1, 1}), 0.1, "first link");
        law.ExpectNear(gains.at(1), FriisDb({0, 2, 3}, {-2, 1, 1}), 0.1, "second link");
    }
}

void
CoverageGivesBestServerAndSinr(Law& law)
{
    WriteScenes(law);
    RunShell(law,
             "mr-fdpf coverage --tx -2,1,2 --tx=2,1,2 --height=1 --step=0.5 --csv=map.csv "
             "--png=map.png" +
                 EMPTY);
    ExpectPng(law, "map.png");
    const auto column = [&](const char* name) { return ReadColumn(law, "map.csv", name); };
    const std::vector<double> x = column("x");
    law.Expect(x.size() == 72, "12 x 6 pixels");
    for (size_t i = 0; i < x.size(); i += 5)
    {
        const Position pixel{x[i], column("y")[i], 1};
        const double west = FriisDb({-2, 1, 2}, pixel);
        const double east = FriisDb({2, 1, 2}, pixel);
        law.ExpectNear(column("gain_db")[i], std::max(west, east), 0.15, "gain");
        law.ExpectNear(column("best_tx")[i], x[i] < 0 ? 1 : 2, 0, "server");
        law.ExpectNear(column("sinr_db")[i], std::abs(west - east), 0.2, "SINR");
    }
}

void
ResponseHasTheFreeSpacePhase(Law& law)
{
    WriteScenes(law);
    for (const char* method : {"auto", "exact", "interpolate"})
    {
        RunShell(
            law,
            "mr-fdpf response --tx=-2,1,1 --rx=2,1,1 --bandwidth=40MHz --points=5 --png=h.png" +
                EMPTY + "--method=" + method);
        ExpectPng(law, "h.png");
        for (size_t i = 0; i < 5; ++i)
        {
            const double frequency = CARRIER - 20e6 + 10e6 * i;
            const double phase = 2 * PI * 4 * frequency / SPEED_OF_LIGHT;
            const Complex h(ReadColumn(law, "stdout", "re").at(i),
                            ReadColumn(law, "stdout", "im").at(i));
            law.ExpectNear(ReadColumn(law, "stdout", "freq_hz").at(i), frequency, 0, "frequency");
            law.ExpectAtMost(ErrorDb({h}, {std::polar(1 / (2 * phase), -phase)}), -30, method);
        }
    }
}

void
PathOfFreeSpaceIsTheStraightLine(Law& law)
{
    WriteScenes(law);
    RunShell(law, "mr-fdpf paths --tx=-2,0,1 --rx=2,1,2 --png=paths.png" + EMPTY);
    ExpectPng(law, "paths.png");
    const double length = std::hypot(4, 1, 1);
    const double azimuth = std::atan2(1, 4) * 180 / PI;
    const double inclination = std::acos(1 / length) * 180 / PI;
    for (const auto& [column, value] : {std::pair{"delay_ns", 1e9 * length / SPEED_OF_LIGHT},
                                        {"gain_db", FriisDb({}, {length, 0, 0})},
                                        {"tx_azimuth_deg", azimuth},
                                        {"tx_inclination_deg", inclination},
                                        {"rx_azimuth_deg", azimuth - 180},
                                        {"rx_inclination_deg", 180 - inclination}})
    {
        law.ExpectNear(ReadColumn(law, "stdout", column).at(0), value, 0.3, column);
    }
    law.ExpectText(
        RunShell(law, "mr-fdpf paths --tx=-2,0,1 --rx=2,1,2 --bandwidth=0" + EMPTY, 2).errors,
        {"--bandwidth"});
}

void
StatisticsOfFreeSpaceShowNoFading(Law& law)
{
    WriteScenes(law);
    const auto report = nlohmann::json::parse(
        RunShell(law, "mr-fdpf stats --tx=-2.5,1,1 --rx=2.5,1,1" + EMPTY).output);
    law.ExpectNear(report["mean_gain_db"], FriisDb({}, {5, 0, 0}), 0.1, "gain");
    law.ExpectAtLeast(report["rice_k"], 1000, "K");
    law.ExpectAtMost(report["rms_delay_spread_s"], 0.5e-9, "delay spread");
    law.ExpectNear(report["coherence_bandwidth_hz"], 20e6, 1, "the whole band");
    law.ExpectNear(report["mean_capacity_bit_per_s_hz"], std::log2(1 + 2 * 100), 0.1, "one stream");
    law.ExpectNear(report["spatial_correlation"]["re"][0][3], 1, 0.02, "correlation");
    RunShell(law,
             "mr-fdpf coverage --tx=-2.5,1,1 --blocks --rice --step=1 --png=k.png --csv=k.csv" +
                 EMPTY);
    law.ExpectNear(ReadColumn(law, "k.csv", "gain_db").back(),
                   FriisDb({-2.5, 1, 1}, {2.5, 2.5, 1}),
                   0.2,
                   "block");
    law.ExpectAtLeast(ReadColumn(law, "k.csv", "rice_k_db").back(), 20, "K by block");
    law.Write("gain.csv", "azimuth_deg,gain_db\n0,5\n180,-5\n");
    law.Write("link.csv", "tx_x,tx_y,tx_z,rx_x,rx_y,rx_z\n-2.5,1,1,2.5,1,1\n");
    RunShell(law, "mr-fdpf links --links=link.csv --tx-pattern=gain.csv --tx-bearing=45" + EMPTY);
    law.ExpectNear(ReadColumn(law, "stdout", "gain_db").at(0),
                   FriisDb({}, {5, 0, 0}) + 2.5,
                   0.3,
                   "pattern");
}

void
BadInputExitsWithTwo(Law& law)
{
    WriteScenes(law);
    law.Write("bad.csv", "tx_x,tx_y,tx_z,rx_x,rx_y,rx_z\n0,1,1,1,1,1\n0,1,1,nan,1,1\n");
    law.Write("kept.png", "earlier");
    for (const auto& [command, part] : std::vector<std::pair<std::string, std::string>>{
             {"links --links=bad.csv" + EMPTY, "bad.csv:3: rx_x"},
             {"links --links=bad.csv --scene=office.csv", "frequency is missing"},
             {"links" + EMPTY, "--links is missing"},
             {"inspect --scene=none.csv --frequency=1GHz", "none.csv"},
             {"inspect --scen=office.csv", "did you mean '--scene'"},
             {"inspect --png=empty.yaml" + EMPTY, "overwrite"},
             {"coverag", "did you mean 'coverage'"},
             {"coverage --tx=1,2 --png=kept.png" + EMPTY, "x,y,z"},
             {"coverage --tx=1,2,1 --png=no/folder.png" + EMPTY, "no/folder.png"},
             {"coverage --tx=1,2,1 --memory-limit=1MB" + EMPTY, "--memory-limit"}})
    {
        const Outcome outcome = RunShell(law, "mr-fdpf " + command, 2);
        law.ExpectText(outcome.errors, {part});
        law.Expect(outcome.output.empty(), command + " printed a result");
    }
    law.Expect(ReadFile(law.GetPath("kept.png")) == "earlier", "a failed run lost a file");
}

const LawSuite SUITE("tool",
                     {LAW(InspectDescribesWithoutSolving),
                      LAW(LinksKeepTheirColumns),
                      LAW(CoverageGivesBestServerAndSinr),
                      LAW(ResponseHasTheFreeSpacePhase),
                      LAW(PathOfFreeSpaceIsTheStraightLine),
                      LAW(StatisticsOfFreeSpaceShowNoFading),
                      LAW(BadInputExitsWithTwo)});

} // namespace
} // namespace mrfdpf::tool_test
