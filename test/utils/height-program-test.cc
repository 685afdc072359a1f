// The programs on scenes that have a height: volumes and storeys.

#include "support/program.h"
#include "support/volume-fixtures.h"

#include <iterator>
#include <nlohmann/json.hpp>

namespace mrfdpf::height_test
{
namespace
{

const std::string VOLUME = " --scene=volume.yaml --frequency=299792458 --engine=3d ";
constexpr auto VOLUME_YAML = "bounds: [0, 0, 3, 1, 0, 2]\nwalls: []\n";

void
ToolSolvesADipoleInSpace(Law& law)
{
    law.Write("volume.yaml", VOLUME_YAML);
    const Position from{0.2, 0.5, 0.3};
    const auto exact = [&](const Position& to, double frequency = METRE_WAVES) {
        return CoupleDipoles(from, {0, 0, 1}, to, {0, 0, 1}, frequency);
    };
    law.Write("links.csv", "tx_x,tx_y,tx_z,rx_x,rx_y,rx_z\n0.2,0.5,0.3,2.5,0.4,1.8\n");
    RunShell(law, "mr-fdpf links --point --links=links.csv" + VOLUME);
    law.ExpectNear(ReadColumn(law, "stdout", "gain_db").at(0),
                   ToAmplitudeDb(exact({2.5, 0.4, 1.8})),
                   1,
                   "link");

    RunShell(law,
             "mr-fdpf response --tx=0.2,0.5,0.3 --rx=2.5,0.4,1.8 --bandwidth=20MHz --points=3" +
                 VOLUME);
    for (const int i : {0, 1, 2})
    {
        const Complex solved(ReadColumn(law, "stdout", "re").at(i),
                             ReadColumn(law, "stdout", "im").at(i));
        law.ExpectAtMost(
            std::abs(solved / exact({2.5, 0.4, 1.8}, METRE_WAVES + 1e7 * (i - 1)) - 1.0),
            0.2,
            "response");
    }

    RunShell(
        law,
        "mr-fdpf coverage --tx=0.2,0.5,0.3 --height=1.5 --step=0.5 --csv=map.csv --png=map.png" +
            VOLUME);
    law.ExpectNear(ReadColumn(law, "map.csv", "gain_db").back(),
                   ToAmplitudeDb(exact({2.75, 0.75, 1.5})),
                   1,
                   "slice");
}

void
ToolSaysWhatFitsInSpace(Law& law)
{
    law.Write("office.csv", OFFICE_CSV);
    const std::string office = " --scene=office.csv --frequency=2.437GHz --engine=3d ";
    const auto inspect = [&](const std::string& flags) {
        return nlohmann::json::parse(RunShell(law, "mr-fdpf inspect" + office + flags).output);
    };
    const std::string unscaled = " --frequency-scale=1";
    const nlohmann::json report = inspect(unscaled);
    law.Expect(report["fits_memory_limit"] == false && report["grid"].size() == 3, "too large");
    const std::string scale = " --frequency-scale=" + report["frequency_scale_that_fits"].dump();
    law.Expect(inspect(scale)["fits_memory_limit"] == true, "the named scale");
    law.ExpectText(
        RunShell(law, "mr-fdpf coverage --tx=1,1,1" + office + unscaled, 2).errors,
        {"needs an estimated " + FormatQuantity(report["memory_bytes"], "B") + " of memory",
         "--frequency-scale"});
}

void
ToolWarnsOfASlantedWallOnUnevenCells(Law& law)
{
    law.Write("links.csv", "tx_x,tx_y,tx_z,rx_x,rx_y,rx_z\n0.2,1.5,0.3,2,0.2,0.3\n");
    const auto warns = [&](const std::string& material, const std::string& boxes) {
        law.Write("room.yaml",
                  Concat("bounds: [0, 0, 2.4, 2.4, 0, 0.6]\n",
                         "walls: [{from: [0, 0], to: [2.4, 2.4], thickness: 0.1, material: ",
                         material,
                         "}]\n",
                         boxes));
        return RunShell(law,
                        "mr-fdpf links --point --scene=room.yaml --links=links.csv --engine=3d "
                        "--frequency=2.437GHz --frequency-scale=6")
                   .errors.find("a slanted wall crosses") != std::string::npos;
    };
    const std::string box =
        "boxes: [{from: [1.5, 0.6, 0], to: [1.65, 0.75, 0.2], material: wood}]\n";
    law.Expect(!warns("brick", ""), "a warning on even cells");
    law.Expect(warns("brick", box), "no warning beside a box");
    law.Expect(!warns("metal", box), "a warning for metal, which needs no fit");
}

void
NeighboursThroughASlabShareTheChannel(Law& law)
{
    const auto simulate = [&](const std::string& material) {
        law.Write("flats.yaml",
                  "bounds: [0, 0, 4, 2]\nfloors:\n  - {elevation: 0}\n  - {elevation: 3, slab: "
                  "{thickness: 0.2, material: " +
                      material + "}}\n");
        const Outcome outcome = RunShell(law,
                                         "mr-fdpf-house --scene=flats.yaml --aps='1,1,1 3,1,4' "
                                         "--stations='3,1,1 1,1,4' --seconds=0.3");
        std::istringstream rows(outcome.output.substr(outcome.output.find('\n')));
        return std::vector<double>{std::istream_iterator<double>(rows), {}};
    };
    const std::vector<double> concrete = simulate("concrete");
    law.ExpectNear(concrete.at(5), 16 + FriisDb({3, 1, 1}, {3, 1, 4}) - 14.8, 0.5, "from upstairs");
    law.ExpectNear((concrete.at(3) + concrete.at(9)) / concrete.at(2),
                   1,
                   0.2,
                   "two flats get what one does");
    const std::vector<double> metal = simulate("metal");
    law.ExpectNear((metal.at(3) + metal.at(9)) / metal.at(2), 2, 0.1, "a metal slab parts them");
}

const LawSuite SUITE("heights",
                     {LAW(ToolSolvesADipoleInSpace),
                      LAW(ToolSaysWhatFitsInSpace),
                      LAW(ToolWarnsOfASlantedWallOnUnevenCells),
                      LAW(NeighboursThroughASlabShareTheChannel)});

} // namespace
} // namespace mrfdpf::height_test
