#include "base/parallel.h"
#include "base/progress-bar.h"
#include "base/rounding.h"
#include "base/text.h"
#include "base/units.h"
#include "calibration/cross-validation.h"
#include "calibration/frame-check.h"
#include "channel/channel.h"
#include "channel/free-space.h"
#include "formats/files/text-file.h"
#include "formats/scene-writer.h"
#include "pictures/chart.h"
#include "state-flags.h"
#include "tool/commands.h"
#include "tool/json.h"
#include "tool/output.h"
#include "tool/survey-table.h"

#include <iostream>

namespace mrfdpf
{
namespace
{

double
RoundDb(double decibels)
{
    return Round(decibels, 100);
}

/// @return nothing where no fold can be made, and none was asked for
std::optional<HoldOut>
ChooseHoldOut(const Arguments& arguments, const Scene& scene, const Survey& survey)
{
    const std::string name =
        arguments.Has("hold-out") ? NormalizeName(arguments.GetText("hold-out")) : "transmitters";
    const std::vector<std::string> known{"transmitters", "places", "none"};
    if (std::count(known.begin(), known.end(), name) == 0)
    {
        throw InputError(Concat("--hold-out cannot be ", Quote(name), "; ", Suggest(name, known)));
    }
    const Location where{arguments.GetText("links")};
    const bool isLone = MakeFolds(scene, survey, HoldOut::TRANSMITTERS, 2).size() < 2;
    if (isLone && name == "transmitters" && arguments.Has("hold-out"))
    {
        where.Fail("the survey has one transmitter, or all in one place, so none can be held out; "
                   "try --hold-out=places");
    }
    if (name == "places" && MakeFolds(scene, survey, HoldOut::PLACES, 2).size() < 2)
    {
        where.Fail("all receivers are in one square of 3 m, so no place can be held out");
    }
    if (isLone)
    {
        WarnOnce("one transmitter",
                 where.file +
                     ": with one transmitter, walls cannot be told from its antenna's pattern, so "
                     "the fit "
                     "holds for that transmitter alone. Only --hold-out=places can check it");
    }
    if (name == "places")
    {
        return HoldOut::PLACES;
    }
    return name == "none" || isLone ? std::nullopt : std::optional(HoldOut::TRANSMITTERS);
}

Json
DescribeErrors(const Validation& validation, const Rows& rows)
{
    constexpr double DEVIATIONS_FOR_90_PERCENT = 1.645;
    const auto toJson = [&](const HeldOutErrors& errors) {
        return Json{
            {"common_offset", RoundDb(HeldOutErrors::FindRms(errors.commonOffset(rows)))},
            {"offset_per_transmitter", RoundDb(HeldOutErrors::FindRms(errors.offsetEach(rows)))}};
    };
    const Eigen::ArrayXd deviations =
        validation.calibrated.offsetEach(rows).cwiseQuotient(validation.standardErrors(rows));
    return {{"calibrated", toJson(validation.calibrated)},
            {"calibrated_without_correction", toJson(validation.uncorrected)},
            {"uncalibrated", toJson(validation.uncalibrated)},
            {"multi_wall", toJson(validation.multiWall)},
            {"multi_wall_with_correction", toJson(validation.correctedMultiWall)},
            {"log_distance", toJson(validation.logDistance)},
            {"share_within_90_percent_interval",
             Round((deviations.abs() <= DEVIATIONS_FOR_90_PERCENT).cast<double>().mean(), 1000)}};
}

Json
DescribeValidation(const Scene& scene, const Survey& survey, const Validation& validation)
{
    std::array<Rows, 2> byKind;
    for (Eigen::Index row = 0; row < survey.Count(); ++row)
    {
        const Survey::Reading& reading = survey.readings[row];
        byKind[scene.FindStorey(reading.tx.z) == scene.FindStorey(reading.rx.z) ? 0 : 1].push_back(
            row);
    }
    Json report = DescribeErrors(validation, survey.ListAll());
    if (!byKind[0].empty() && !byKind[1].empty())
    {
        report["on_one_storey"] = DescribeErrors(validation, byKind[0]);
        report["across_storeys"] = DescribeErrors(validation, byKind[1]);
    }
    return report;
}

/// The scene is fitted to what would have been read in the empty building.
Survey
WithoutPeople(Survey survey, Channel& channel)
{
    if (!channel.GetCrowd().IsEmpty())
    {
        for (Survey::Reading& reading : survey.readings)
        {
            reading.dbm -=
                ToDb(std::max(channel.GetCrowdFactor(reading.tx, reading.rx), LOWEST_GAIN));
        }
    }
    return survey;
}

void
CalibrateScene(const Arguments& arguments)
{
    constexpr size_t USUAL_FOLDS = 12;
    const std::string& path = arguments.GetText("out");
    if (GetExtension(path) != ".yaml" && GetExtension(path) != ".yml")
    {
        throw InputError("--out must end in .yaml, since only such a scene holds materials");
    }
    const OutputFile out(arguments, "out");
    const OutputFile png(arguments, "png");
    const Settings& settings = arguments.GetSettings();
    std::shared_ptr<Channel> channel = OpenChannel(arguments, settings);
    const Scene scene = channel->GetScene();
    const Survey survey = WithoutPeople(ReadSurvey(arguments), *channel);
    channel.reset();
    const double doubt = arguments.GetNumber("position-doubt", 1, 0, 5);
    const auto mostFolds = static_cast<size_t>(arguments.GetNumber("folds", USUAL_FOLDS, 2, 500));
    const std::optional<HoldOut> holdOut = ChooseHoldOut(arguments, scene, survey);
    const std::vector<Rows> folds =
        holdOut ? MakeFolds(scene, survey, *holdOut, mostFolds) : std::vector<Rows>{};
    if (!arguments.Has("trust-frame"))
    {
        RunNumerics(settings.threads, [&] {
            if (const std::optional<std::string> fault =
                    FindFrameFault(scene, survey, settings.frequency))
            {
                Location{arguments.GetText("links")}.Fail(
                    *fault,
                    ". If the frame is right, give --trust-frame");
            }
        });
    }

    ProgressBar bar("calibration", settings.showProgress);
    const double steps = 2 + Calibrator::STEPS * static_cast<double>(folds.size() + 1);
    const Calibrator calibrator(scene, survey, settings, doubt, [&, done = 0.0]() mutable {
        bar.Update(++done / steps);
    });
    Calibration calibration = calibrator.Fit(survey.ListAll());
    Eigen::VectorXd predicted = SolveGainsDb(calibration.scene, calibrator.GetSettings(), survey) +
                                calibration.offsets(survey.ListSenders());
    calibration.solved = nullptr;
    std::map<std::string, double> offsets;
    Json shifts = Json::array();
    for (size_t i = 0; i < survey.transmitters.size(); ++i)
    {
        offsets[survey.transmitters[i]] =
            RoundDb(calibration.offsets[static_cast<Eigen::Index>(i)]);
        shifts.push_back({{"tx_id", survey.transmitters[i]},
                          {"dx", calibration.shifts[i].x},
                          {"dy", calibration.shifts[i].y}});
    }
    out.Write(Concat("# Calibrated at ",
                     FormatQuantity(settings.frequency, "Hz"),
                     '\n',
                     FormatScene(calibration.scene, offsets)));
    Json report{
        {"readings", survey.readings.size()},
        {"transmitters", survey.transmitters.size()},
        {"fitted_rmse_db", RoundDb(HeldOutErrors::FindRms(survey.GetMeasured() - predicted))},
        {"transmitter_shifts_m", shifts}};
    if (holdOut)
    {
        report["cross_validation"] = Concat("RMSE in dB, with ",
                                            *holdOut == HoldOut::PLACES ? "places" : "transmitters",
                                            " held out in ",
                                            folds.size(),
                                            " folds");
        const Validation validation = CrossValidate(scene, survey, calibrator, *holdOut, folds);
        report.update(DescribeValidation(scene, survey, validation));
        // The correction all but passes through the readings that it has seen.
        predicted = survey.GetMeasured() - validation.calibrated.offsetEach;
    }
    bar.Finish();
    std::cout << FormatJson(report);
    if constexpr (CAN_DRAW)
    {
        if (png)
        {
            Chart chart{MakeTitle(settings) + (holdOut ? ": readings that the fit did not see"
                                                       : ": readings that the fit has seen"),
                        "measured (dBm)",
                        "predicted (dBm)",
                        {}};
            for (size_t i = 0; i < survey.readings.size(); ++i)
            {
                chart.points.push_back(
                    {survey.readings[i].dbm, predicted[static_cast<Eigen::Index>(i)]});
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
             {"hold-out",
              "What cross-validation leaves out: transmitters, places or none [transmitters]"},
             {"folds", "The most folds, each of which is a whole fit [12]"},
             {"position-doubt", "Metres that a transmitter may be off, along x and along y [1]"},
             {"trust-frame", "Fit a survey that seems shifted or flipped", Flag::Kind::SWITCH},
             {"png", "Plot the held-out predictions against the readings into this file"},
             {"sensitivity", "The weakest signal that is heard, in dBm [from the readings]"}},
            CalibrateScene};
}

} // namespace mrfdpf
