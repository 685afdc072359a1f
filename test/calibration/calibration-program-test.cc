#include "formats/scene-reader.h"
#include "support/program.h"

#include <nlohmann/json.hpp>

namespace mrfdpf::calibration_test
{
namespace
{

/**
 * The survey comes from Friis and the exact slab, not from the solver: one long wall with twice
 * concrete's conductivity. It has offsets, noise, wild readings, and loses what is under -88 dBm.
 */
void
CalibrationRecoversAWallFromAHardSurvey(Law& law)
{
    law.Write("plan.yaml",
              "bounds: [-5, -2, 5, 2]\nwalls: [{from: [0, -2], to: [0, 2], thickness: 0.2, "
              "material: concrete}]");
    const Complex stated = Material::GetBuiltIn()[0].GetPermittivity(CARRIER);
    const std::vector<Layer> wall{{{stated.real(), 2 * stated.imag()}, 0.2}};
    const auto slabDb = [&](double angle) {
        return ToDb(std::norm(SolveSlab(wall, CARRIER, angle).transmission));
    };
    std::mt19937 random(2);
    std::normal_distribution<> noise(0, 3);
    const std::vector<Position> transmitters{{-4, 0, 1}, {-2, 1, 1}, {3, -1, 1}, {4.5, 0.5, 1}};
    std::string survey = "tx_id,tx_x,tx_y,tx_z,rx_x,rx_y,rx_z,rssi_dbm\n";
    int unheard = 0;
    for (size_t i = 0; i < transmitters.size(); ++i)
    {
        const Position& tx = transmitters[i];
        for (const Position& rx : DrawPositions({{-4.8, -1.5}, {4.8, 1.5}}, 250))
        {
            const double angle = std::atan2(std::abs(rx.y - tx.y), std::abs(rx.x - tx.x));
            const double heard = -10 + 2.0 * i + FriisDb(tx, rx) +
                                 (rx.x * tx.x < 0 ? slabDb(angle) : 0) + noise(random);
            const double dbm = heard > -88 && random() % 40 == 0 ? heard + 30 : heard;
            unheard += dbm < -88 ? 1 : 0;
            if (std::abs(rx.x) > 0.3)
            {
                survey += Concat("=ap",
                                 i,
                                 ',',
                                 tx.x,
                                 ',',
                                 tx.y,
                                 ",1,",
                                 rx.x,
                                 ',',
                                 rx.y,
                                 ",1,",
                                 dbm < -88 ? "" : Concat(dbm),
                                 '\n');
            }
        }
    }
    law.ExpectAtLeast(unheard, 200, "links under the floor");
    law.Write("survey.csv", survey);
    const auto report = nlohmann::json::parse(
        RunShell(law,
                 "mr-fdpf calibrate --scene=plan.yaml --frequency=2.437GHz --frequency-scale=2 "
                 "--links=survey.csv --out=fit.yaml --png=fit.png")
            .output);
    Channel fitted(ReadScene(law.GetPath("fit.yaml")), MakeSettings(2));
    // The survey fixes only differences, as the offsets take the rest.
    const double throughDb =
        MeanDb(fitted, {-2, 0, 1}, {2, 0, 1}) - MeanDb(fitted, {-4.8, 0, 1}, {-0.8, 0, 1});
    law.ExpectNear(throughDb, slabDb(0), 2, "the wall's loss");
    for (const char* other : {"uncalibrated", "log_distance"})
    {
        law.ExpectAtMost(report["calibrated"]["offset_per_transmitter"],
                         report[other]["offset_per_transmitter"],
                         other);
    }
    law.Expect(ReadFile(law.GetPath("fit.png")).size() > 5000, "the plot");
    law.ExpectText(RunShell(law,
                            "mr-fdpf calibrate --scene=plan.yaml --frequency=2.437GHz "
                            "--links=survey.csv --out=plan.yaml",
                            2)
                       .errors,
                   {"overwrite"});
}

const LawSuite SUITE("calibration", {LAW(CalibrationRecoversAWallFromAHardSurvey)});

} // namespace
} // namespace mrfdpf::calibration_test
