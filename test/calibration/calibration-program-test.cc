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

/// Friis in an empty scene, from `transmitters` to each of `places`.
void
WriteOpenSurvey(Law& law, int transmitters, size_t places)
{
    law.Write("open.yaml", "bounds: [0, 0, 9, 3]\nwalls: []");
    std::mt19937 random(1);
    std::normal_distribution<> noise(0, 2);
    std::string survey = "tx_x,tx_y,tx_z,rx_x,rx_y,rx_z,rssi_dbm\n";
    for (int i = 0; i < transmitters; ++i)
    {
        const Position tx{1.0 + 3 * i, 1, 2.5};
        for (const Position& rx : DrawPositions({{0, 0}, {9, 3}}, places))
        {
            survey += Concat(tx.x,
                             ",1,2.5,",
                             rx.x,
                             ',',
                             rx.y,
                             ",1,",
                             FriisDb(tx, rx) + noise(random),
                             '\n');
        }
    }
    law.Write("survey.csv", survey);
}

const std::string CALIBRATE = "mr-fdpf calibrate --scene=open.yaml --frequency=2.437GHz "
                              "--frequency-scale=6 --links=survey.csv --out=fit.yaml ";

void
PlacesAreHeldOutAndErrorsShown(Law& law)
{
    WriteOpenSurvey(law, 2, 100);
    const auto report =
        nlohmann::json::parse(RunShell(law, CALIBRATE + "--hold-out=places").output);
    law.ExpectText(report["cross_validation"], {"places", "3 folds"});
    for (const char* model : {"calibrated", "multi_wall_with_correction"})
    {
        law.ExpectNear(report[model]["offset_per_transmitter"], 2, 0.4, "the noise alone");
    }
    law.ExpectNear(report["share_within_90_percent_interval"], 0.9, 0.05, "the interval");
    const std::string scene = " --scene=fit.yaml --frequency=2.437GHz --frequency-scale=6 ";
    RunShell(law,
             "mr-fdpf links" + scene + "--links=survey.csv >once.csv && mr-fdpf links" + scene +
                 "--links=once.csv >twice.csv && mr-fdpf coverage" + scene +
                 "--tx=1,1,2.5 --step=0.5 --csv=map.csv --png=map.png");
    for (const char* file : {"twice.csv", "map.csv"})
    {
        law.ExpectNear(ReadColumn(law, file, "standard_error_db").at(0), 2, 0.6, file);
    }
}

void
ASurveyThatCannotSupportAFitIsNamed(Law& law)
{
    WriteOpenSurvey(law, 2, 9);
    law.ExpectText(RunShell(law, CALIBRATE, 2).errors, {"survey.csv", "at least 20 readings"});
    WriteOpenSurvey(law, 1, 40);
    law.ExpectText(RunShell(law, CALIBRATE + "--hold-out=transmitters", 2).errors,
                   {"one transmitter", "--hold-out=places"});
    law.ExpectText(RunShell(law, CALIBRATE).errors, {"one transmitter"});
    law.ExpectText(RunShell(law, CALIBRATE + "--hold-out=place", 2).errors,
                   {"--hold-out", "places"});
    law.Write("open.yaml",
              "walls: [{from: [50, 0], to: [50, 9], thickness: 0.2, material: brick}]");
    law.ExpectText(RunShell(law, "rm fit.yaml; " + CALIBRATE, 2).errors,
                   {"shifted or flipped", "--trust-frame"});
    RunShell(law, "test ! -e fit.yaml");
}

const LawSuite SUITE("calibration",
                     {LAW(CalibrationRecoversAWallFromAHardSurvey),
                      LAW(PlacesAreHeldOutAndErrorsShown),
                      LAW(ASurveyThatCannotSupportAFitIsNamed)});

} // namespace
} // namespace mrfdpf::calibration_test
