#include "calibration/cross-validation.h"

#include "base/number-key.h"
#include "base/parallel.h"
#include "calibration/correction-fit.h"
#include "calibration/formulas.h"
#include "channel/correction-field.h"

#include <map>
#include <numeric>

namespace mrfdpf
{
namespace
{

using Eigen::Index;
using Eigen::VectorXd;

/// @return for each reading, a number that it shares with those that are held out with it
std::vector<size_t>
GroupByTransmitter(const Survey& survey)
{
    constexpr double TOGETHER = 0.5;
    const std::vector<std::optional<Position>> places = survey.ListTransmitterPlaces();
    std::vector<size_t> groups(places.size());
    std::iota(groups.begin(), groups.end(), 0);
    for (size_t i = 0; i < places.size(); ++i)
    {
        for (size_t j = 0; j < i; ++j)
        {
            if (places[i] && places[j] && places[i]->GetDistance(*places[j]) <= TOGETHER)
            {
                std::replace(groups.begin(), groups.end(), size_t{groups[i]}, size_t{groups[j]});
            }
        }
    }
    std::vector<size_t> byReading;
    for (const Survey::Reading& reading : survey.readings)
    {
        byReading.push_back(groups[reading.transmitter]);
    }
    return byReading;
}

std::vector<size_t>
GroupByPlace(const Scene& scene, const Survey& survey)
{
    constexpr double SQUARE = 3;
    std::vector<size_t> byReading;
    for (const Survey::Reading& reading : survey.readings)
    {
        // The hash shuffles the squares among the folds.
        const Position& rx = reading.rx;
        byReading.push_back(
            NumberKeyHash()(NumberKey<4>{std::floor(rx.x / SQUARE) + 0.0,
                                         std::floor(rx.y / SQUARE) + 0.0,
                                         static_cast<double>(scene.FindStorey(rx.z)),
                                         PI}));
    }
    return byReading;
}

/// One fold: the readings that are fitted, and those that are held out.
class Fold
{
  public:
    Fold(const Survey& whole, const Rows& out)
        : outRows(out),
          held(whole.Keep(out))
    {
        for (Index row = 0; row < whole.Count(); ++row)
        {
            if (!std::binary_search(out.begin(), out.end(), row))
            {
                inRows.push_back(row);
            }
        }
        known = whole.Keep(inRows);
    }

    /// Fits the offsets, and notes the errors. @param gains of all readings, in dB
    void Score(const VectorXd& gains, HeldOutErrors& errors) const
    {
        const VectorXd left = known.GetMeasured() - gains(inRows);
        const VectorXd missed = held.GetMeasured() - gains(outRows);
        const VectorXd offsets = known.AverageEach(left);
        errors.commonOffset.conservativeResize(gains.size());
        errors.offsetEach.conservativeResize(gains.size());
        errors.commonOffset(outRows) = missed.array() - left.mean();
        errors.offsetEach(outRows) = missed - offsets(held.ListSenders());
    }

    Rows outRows;
    Rows inRows;
    Survey held;
    Survey known;
};

/// @return the gains with a correction that is fitted to what they leave of the known readings
VectorXd
Correct(Scene scene,
        const Survey& survey,
        const Fold& fold,
        VectorXd gains,
        const Settings& settings)
{
    RunNumerics(settings.threads, [&] {
        const VectorXd residuals =
            fold.known.CentreEach(fold.known.GetMeasured() - gains(fold.inRows));
        scene.correction = std::make_shared<SurveyCorrection>(
            FitCorrection(scene, fold.known, residuals).correction);
    });
    CorrectionField field(scene, MemoryBudget{settings.memoryLimit}.ForResults());
    for (Index i = 0; i < gains.size(); ++i)
    {
        gains[i] += field.GetDb(survey.readings[i].tx, survey.readings[i].rx);
    }
    return gains;
}

void
CentreHeldTransmitters(const Survey& survey, HoldOut holdOut, HeldOutErrors& errors)
{
    if (holdOut == HoldOut::TRANSMITTERS)
    {
        errors.offsetEach = survey.CentreEach(errors.offsetEach);
    }
}

HeldOutErrors
ScoreFormula(const Survey& survey,
             const std::vector<Fold>& folds,
             HoldOut holdOut,
             const Eigen::MatrixXd& features)
{
    // Each score has a fit with its own kind of offsets.
    HeldOutErrors each;
    HeldOutErrors common;
    for (const Fold& fold : folds)
    {
        const Eigen::MatrixXd known = features(fold.inRows, Eigen::all);
        fold.Score(features * FitWithOffsets(fold.known, known), each);
        fold.Score(features * FitWithOneOffset(fold.known, known), common);
    }
    CentreHeldTransmitters(survey, holdOut, each);
    return {common.commonOffset, each.offsetEach};
}

/// @return the features of the form that is best with an offset for each transmitter
Eigen::MatrixXd
ScoreMultiWall(const Survey& survey,
               const std::vector<Fold>& folds,
               HoldOut holdOut,
               std::vector<Eigen::MatrixXd> forms,
               HeldOutErrors& best)
{
    size_t chosen = 0;
    best = ScoreFormula(survey, folds, holdOut, forms[0]);
    for (size_t form = 1; form < forms.size(); ++form)
    {
        const HeldOutErrors errors = ScoreFormula(survey, folds, holdOut, forms[form]);
        if (errors.commonOffset.norm() < best.commonOffset.norm())
        {
            best.commonOffset = errors.commonOffset;
        }
        if (errors.offsetEach.norm() < best.offsetEach.norm())
        {
            best.offsetEach = errors.offsetEach;
            chosen = form;
        }
    }
    return std::move(forms[chosen]);
}

} // namespace

std::vector<Rows>
MakeFolds(const Scene& scene, const Survey& survey, HoldOut holdOut, size_t most)
{
    const std::vector<size_t> groups =
        holdOut == HoldOut::PLACES ? GroupByPlace(scene, survey) : GroupByTransmitter(survey);
    std::map<size_t, size_t> foldOfGroup;
    for (const size_t group : groups)
    {
        foldOfGroup[group];
    }
    std::vector<Rows> folds(std::min(most, foldOfGroup.size()));
    size_t dealt = 0;
    for (auto& entry : foldOfGroup)
    {
        entry.second = dealt++ % folds.size();
    }
    for (Index row = 0; row < survey.Count(); ++row)
    {
        folds[foldOfGroup[groups[row]]].push_back(row);
    }
    return folds;
}

Validation
CrossValidate(const Scene& scene,
              const Survey& survey,
              const Calibrator& calibrator,
              HoldOut holdOut,
              const std::vector<Rows>& heldRows)
{
    const Settings& settings = calibrator.GetSettings();
    std::vector<Fold> folds;
    folds.reserve(heldRows.size());
    for (const Rows& rows : heldRows)
    {
        folds.emplace_back(survey, rows);
    }
    Validation result;
    result.standardErrors.resize(survey.Count());
    result.logDistance = ScoreFormula(survey, folds, holdOut, Formulas::ListLogDistances(survey));
    const Eigen::MatrixXd features =
        ScoreMultiWall(survey,
                       folds,
                       holdOut,
                       Formulas(scene, settings.frequency).ListMultiWallForms(survey),
                       result.multiWall);
    const VectorXd given = SolveGainsDb(scene, settings, survey);
    for (const Fold& fold : folds)
    {
        fold.Score(given, result.uncalibrated);
        const VectorXd formula =
            features * FitWithOffsets(fold.known, features(fold.inRows, Eigen::all));
        fold.Score(Correct(scene, survey, fold, formula, settings), result.correctedMultiWall);

        Calibration fitted = calibrator.Fit(fold.inRows);
        fold.Score(SolveGainsDb(fitted.scene, settings, survey), result.calibrated);
        const CorrectionField field(fitted.scene, 0);
        for (const Index row : fold.outRows)
        {
            result.standardErrors[row] =
                field.FindErrorDb(survey.readings[row].tx, survey.readings[row].rx);
        }
        fitted.scene.correction = nullptr;
        fold.Score(SolveGainsDb(fitted.scene, settings, survey), result.uncorrected);
    }
    for (HeldOutErrors* errors : {&result.calibrated,
                                  &result.uncorrected,
                                  &result.uncalibrated,
                                  &result.correctedMultiWall})
    {
        CentreHeldTransmitters(survey, holdOut, *errors);
    }
    return result;
}

} // namespace mrfdpf
