#include "base/rounding.h"
#include "base/text.h"
#include "base/units.h"
#include "calibration/calibration.h"
#include "channel/channel.h"
#include "formats/scene-writer.h"
#include "formats/text-file.h"
#include "pictures/chart.h"
#include "tool/commands.h"
#include "tool/json.h"
#include "tool/link-table.h"
#include "tool/output.h"

#include <iostream>

namespace mrfdpf
{
namespace
{

Survey
ReadSurvey(const Arguments& arguments)
{
    constexpr size_t FEWEST_READINGS = 20;
    constexpr double STRONGEST_DBM = 30;
    const std::string& path = arguments.GetText("links");
    const LinkTable links(path, {"rssi_dbm"});
    const Table& table = links.table;
    Survey survey;
    std::map<std::string, Eigen::Index> indices;
    size_t otherBands = 0;
    for (const size_t index : links.OrderByPlace())
    {
        const Table::Row& row = table.GetRows()[index];
        const std::string level = NormalizeName(table.GetText(row, "rssi_dbm"));
        const bool unheard = level.empty() || level == "nan" || level == "na" || level == "n/a";
        const bool otherBand = links.IsInOtherBand(row, arguments.GetSettings().frequency);
        otherBands += otherBand ? 1 : 0;
        if (unheard || otherBand)
        {
            continue;
        }
        const double dbm = table.GetNumber(row, "rssi_dbm");
        if (dbm > STRONGEST_DBM)
        {
            table.Locate(row).Fail("rssi_dbm is ",
                                   dbm,
                                   "; leave it empty for a link that was not heard");
        }
        const Position& tx = links.transmitters[index];
        const std::string name = table.FindColumn("tx_id") ? table.GetText(row, "tx_id")
                                                           : Concat(tx.x, ' ', tx.y, ' ', tx.z);
        if (indices.try_emplace(name, indices.size()).second)
        {
            survey.transmitters.push_back(name);
        }
        survey.readings.push_back({tx, links.receivers[index], indices[name], dbm});
    }
    if (otherBands > 0)
    {
        WarnOnce(
            "other band",
            Concat(path, ": ", otherBands, " rows with a freq_hz in another band are left out"));
    }
    constexpr size_t MOST_TRANSMITTERS = 500;
    if (survey.readings.size() < FEWEST_READINGS || indices.size() > MOST_TRANSMITTERS)
    {
        Location{path}.Fail("a calibration needs at least ",
                            FEWEST_READINGS,
                            " readings in the band, of at most ",
                            MOST_TRANSMITTERS,
                            " transmitters; this has ",
                            survey.readings.size(),
                            " of ",
                            indices.size());
    }
    if (arguments.Has("sensitivity"))
    {
        survey.sensitivityDbm = arguments.GetNumber("sensitivity", 0, -300, 0);
    }
    return survey;
}

double
RoundDb(double decibels)
{
    return Round(decibels, 100);
}

Json
DescribeErrors(const Survey& survey,
               const Scene& scene,
               const Calibration& calibration,
               double frequency)
{
    const auto toJson = [](const SurveyScore& score) {
        return Json{{"common_offset", RoundDb(score.commonOffset)},
                    {"offset_per_transmitter", RoundDb(score.offsetEach)}};
    };
    Json report{
        {"readings", survey.readings.size()},
        {"transmitters", survey.transmitters.size()},
        {"fitted_rmse_db", RoundDb(SurveyScore(survey, calibration.predicted).commonOffset)}};
    if (survey.transmitters.size() < 2)
    {
        WarnOnce("one transmitter", "with one transmitter, nothing can be cross-validated");
        return report;
    }
    report.update({{"cross_validation", "RMSE in dB, with each transmitter left out in turn"},
                   {"calibrated", toJson({survey, calibration.crossValidated})},
                   {"uncalibrated", toJson({survey, calibration.uncalibrated})},
                   {"multi_wall", toJson(ScoreMultiWall(survey, scene, frequency))},
                   {"log_distance", toJson(ScoreLogDistance(survey))}});
    return report;
}

void
CalibrateScene(const Arguments& arguments)
{
    const std::string& path = arguments.GetText("out");
    if (GetExtension(path) != ".yaml" && GetExtension(path) != ".yml")
    {
        throw InputError("--out must end in .yaml, since only such a scene holds materials");
    }
    const OutputFile out(arguments, "out");
    const OutputFile png(arguments, "png");
    const Settings& settings = arguments.GetSettings();
    const Scene scene = Channel::Open(settings)->GetScene();
    const Survey survey = ReadSurvey(arguments);
    const Calibration calibration = Calibrate(scene, survey, settings);
    std::map<std::string, double> offsets;
    for (size_t i = 0; i < survey.transmitters.size(); ++i)
    {
        offsets[survey.transmitters[i]] =
            RoundDb(calibration.offsets[static_cast<Eigen::Index>(i)]);
    }
    out.Write(Concat("# Calibrated at ",
                     FormatQuantity(settings.frequency, "Hz"),
                     '\n',
                     FormatScene(calibration.scene, offsets)));
    std::cout << FormatJson(
        DescribeErrors(survey, scene, calibration, arguments.GetSettings().frequency));
    if constexpr (CAN_DRAW)
    {
        if (png)
        {
            Chart chart{MakeTitle(settings) + ": the calibrated scene against the survey",
                        "measured (dBm)",
                        "predicted (dBm)",
                        {}};
            for (size_t i = 0; i < survey.readings.size(); ++i)
            {
                chart.points.push_back(
                    {survey.readings[i].dbm, calibration.predicted[static_cast<Eigen::Index>(i)]});
            }
            png.Write(DrawScatter(chart));
        }
    }
}

} // namespace

Command
MakeCalibrateCommand()
{
    return {"calibrate",
            "Fit a scene to a site survey, and print cross-validated errors as JSON",
            {{"links", "A CSV of links with rssi_dbm, and tx_id to group them by"},
             {"out", "Write the calibrated scene into this YAML file"},
             {"png", "Plot predicted against measured into this file"},
             {"sensitivity", "The weakest signal that is heard, in dBm [from the readings]"}},
            CalibrateScene};
}

} // namespace mrfdpf
