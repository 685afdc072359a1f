#include "calibration/calibration.h"

#include "base/parallel.h"
#include "base/units.h"
#include "calibration/correction-fit.h"
#include "calibration/survey-fit.h"
#include "channel/channel.h"
#include "tree/algebra/quasi-newton.h"

namespace mrfdpf
{
namespace
{

using Eigen::Index;
using Eigen::VectorXd;

Settings
ForTrials(Settings settings)
{
    if (settings.IsInSpace())
    {
        throw InputError("calibration needs " + DescribeOption("Engine") +
                         " 2d, as it solves the scene dozens of times");
    }
    RequireOptimizer();
    settings.showProgress = false;
    settings.cache = "off"; // Each trial's tree serves once
    return settings;
}

} // namespace

VectorXd
SolveGainsDb(const Scene& scene, const Settings& settings, const Survey& survey)
{
    Channel channel(scene, settings);
    VectorXd gains(survey.Count());
    std::transform(
        survey.readings.begin(),
        survey.readings.end(),
        gains.begin(),
        [&](const auto& reading) { return ToDb(channel.GetMeanGain(reading.tx, reading.rx)); });
    return gains;
}

Calibrator::Calibrator(const Scene& scene,
                       const Survey& survey,
                       Settings settings,
                       double positionDoubt,
                       std::function<void()> onStep)
    : m_settings(ForTrials(std::move(settings))),
      m_onStep(std::move(onStep)),
      m_unknowns(scene, survey, m_settings.frequency, positionDoubt),
      m_start(m_unknowns, survey, m_settings, m_unknowns.GetStart())
{
    m_onStep();
    m_start.FindSlopes();
    m_onStep();
}

SurveyModel
Calibrator::SolveStep(const Survey& survey, const VectorXd& from, VectorXd to) const
{
    const auto sumErrors = [&](const SurveyModel& model) {
        return survey.AverageEach(
            survey.CentreEach(survey.GetMeasured() - model.Evaluate(model.GetCentre()).db)
                .cwiseAbs());
    };
    // These three models have one scene, and so share its trees.
    SurveyModel moved(m_unknowns, survey, m_settings, to);
    const Index first = m_unknowns.GetShiftColumn(0);
    VectorXd unmoved = to;
    unmoved.tail(to.size() - first) = from.tail(to.size() - first);
    if (unmoved == to)
    {
        return moved;
    }
    const VectorXd gained = sumErrors({m_unknowns, survey, m_settings, unmoved}) - sumErrors(moved);
    for (Index transmitter = 0; transmitter < gained.size(); ++transmitter)
    {
        const Index column = m_unknowns.GetShiftColumn(transmitter);
        if (gained[transmitter] <= 0)
        {
            to.segment<2>(column) = from.segment<2>(column);
        }
    }
    return {m_unknowns, survey, m_settings, to};
}

Calibration
Calibrator::Fit(const Rows& rows) const
{
    constexpr int ROUNDS = 3;
    SurveyModel model = m_start.Keep(rows);
    const Survey survey = model.GetSurvey();
    const VectorXd measured = survey.GetMeasured();
    Estimate estimate{model.GetCentre(),
                      survey.AverageEach(measured - model.Evaluate(model.GetCentre()).db)};
    estimate = SurveyFit(m_unknowns, model, estimate).Improve(model, estimate, true);
    double trust = 1;
    for (int round = 0; round < ROUNDS; ++round)
    {
        if (round == 1)
        {
            model.FindSlopes();
            m_onStep();
        }
        const SurveyFit fit(m_unknowns, model, estimate);
        Estimate tried = fit.Improve(model, estimate, false);
        tried.values =
            m_unknowns.RoundForFile(estimate.values + trust * (tried.values - estimate.values));
        SurveyModel solved = SolveStep(survey, estimate.values, tried.values);
        tried.offsets += survey.AverageEach(model.Evaluate(tried.values).db -
                                            solved.Evaluate(solved.GetCentre()).db);
        tried.values = solved.GetCentre();
        tried = fit.Improve(solved, tried, true);
        if (fit.FindCost(solved, tried) < fit.FindCost(model, estimate))
        {
            solved.BorrowSlopes(model);
            model = std::move(solved);
            estimate = tried;
        }
        else
        {
            trust /= 2;
        }
        m_onStep();
    }

    estimate.values = m_unknowns.RoundForFile(estimate.values);
    Calibration result{m_unknowns.Apply(estimate.values), {}, {}};
    for (Index transmitter = 0; transmitter < estimate.offsets.size(); ++transmitter)
    {
        result.shifts.push_back(m_unknowns.GetShift(estimate.values, transmitter));
    }
    // Users will ask for the stated places, so the correction also holds what the shifts explain.
    const VectorXd gains = SolveGainsDb(result.scene, m_settings, survey);
    const SurveyFit fit(m_unknowns, model, estimate);
    const Rows senders = survey.ListSenders();
    const VectorXd lifts = (gains + estimate.offsets(senders)).unaryExpr([&](double level) {
        return fit.FindLift(level);
    });
    const VectorXd offsets = survey.AverageEach(measured - gains - lifts);
    RunNumerics(m_settings.threads, [&] {
        FittedCorrection fitted =
            FitCorrection(result.scene, survey, measured - gains - lifts - offsets(senders));
        result.scene.correction = std::make_shared<SurveyCorrection>(std::move(fitted.correction));
        result.offsets = survey.AverageEach((offsets + fitted.offsets)(senders));
    });
    result.solved = std::make_shared<SurveyModel>(std::move(model));
    m_onStep();
    return result;
}

} // namespace mrfdpf
