#include "calibration/survey-fit.h"

#include "tree/algebra/quasi-newton.h"

#include <map>

namespace mrfdpf
{
namespace
{

using Eigen::Index;
using Eigen::VectorXd;

double
Logistic(double x)
{
    return 1 / (1 + std::exp(-std::clamp(x, -200.0, 200.0)));
}

/// Neighbouring readings of a transmitter share their errors, and so tell less than their number.
double
FindIndependentShare(const Survey& survey, const VectorXd& errors)
{
    constexpr double SQUARE = 6;
    const VectorXd centred = survey.CentreEach(errors);
    std::map<std::tuple<Index, double, double>, double> sums;
    for (Index i = 0; i < survey.Count(); ++i)
    {
        const Survey::Reading& reading = survey.readings[i];
        sums[{reading.transmitter,
              std::floor(reading.rx.x / SQUARE),
              std::floor(reading.rx.y / SQUARE)}] += centred[i];
    }
    double together = 0;
    for (const auto& entry : sums)
    {
        together += entry.second * entry.second;
    }
    return together > centred.squaredNorm() ? centred.squaredNorm() / together : 1;
}

VectorXd
Pack(const Estimate& estimate)
{
    VectorXd packed(estimate.values.size() + estimate.offsets.size());
    packed << estimate.values, estimate.offsets;
    return packed;
}

} // namespace

SurveyFit::SurveyFit(const Unknowns& unknowns, const SurveyModel& model, const Estimate& estimate)
    : m_unknowns(&unknowns),
      m_measured(model.GetSurvey().GetMeasured()),
      m_senders(model.GetSurvey().ListSenders()),
      m_floor(model.GetSurvey().FindFloor())
{
    constexpr double NARROWEST_DB = 0.3;
    const VectorXd errors =
        m_measured - model.Evaluate(estimate.values).db - estimate.offsets(m_senders);
    // A logistic error's median size is ln 3 of its width.
    m_width = std::max(NARROWEST_DB, FindQuantile(errors.cwiseAbs(), 0.5) / std::log(3.0));
    m_weight = FindIndependentShare(model.GetSurvey(),
                                    errors.cwiseMax(-4 * m_width).cwiseMin(4 * m_width));
}

double
SurveyFit::FindPriorCost(const VectorXd& values, VectorXd& gradient) const
{
    const std::vector<Belief>& beliefs = m_unknowns->GetBeliefs();
    Eigen::ArrayXd apart(beliefs.size()); // In deviations
    Eigen::ArrayXd deviations(beliefs.size());
    for (Index k = 0; k < apart.size(); ++k)
    {
        deviations[k] = beliefs[k].deviation;
        apart[k] = (values[k] - beliefs[k].mean) / deviations[k];
    }
    double cost = 0;
    // What kin share is at its most probable value, so it adds nothing to the gradient.
    for (const auto& [deviation, members] : m_unknowns->GetKinships())
    {
        constexpr int MOST_STEPS = 200;
        double shared = 0;
        double step = 1;
        for (int steps = 0; steps < MOST_STEPS && std::abs(step) > 1e-9; ++steps)
        {
            double pull = -shared / (deviation * deviation);
            double stiffness = 1 / (deviation * deviation);
            for (const auto& [k, multiple] : members)
            {
                const double lever = multiple / deviations[k];
                const double left = apart[k] - lever * shared;
                const double weight = 1 / std::sqrt(1 + left * left);
                pull += weight * lever * left;
                stiffness += weight * lever * lever;
            }
            step = pull / stiffness;
            shared += step;
        }
        for (const auto& [k, multiple] : members)
        {
            apart[k] -= multiple / deviations[k] * shared;
        }
        cost += std::pow(shared / deviation, 2) / 2;
    }
    // The tails are exponential: most walls are like their kin, but one may be a steel door.
    const Eigen::ArrayXd costs = (1 + apart.square()).sqrt();
    gradient.head(apart.size()).array() += apart / costs / deviations;
    return cost + (costs - 1).sum();
}

double
SurveyFit::FindCost(const SurveyModel& model, const VectorXd& packed, VectorXd& gradient) const
{
    constexpr double WILD_DENSITY = 0.02 / 80; // Two readings in a hundred, over 80 dB
    const Index count = m_unknowns->Count();
    const VectorXd values = packed.head(count);
    const SurveyModel::Gains gains = model.Evaluate(values);
    gradient.setZero(packed.size());
    VectorXd byLevel(m_measured.size());
    double cost = 0;
    for (Index i = 0; i < byLevel.size(); ++i)
    {
        const double level = gains.db[i] + packed[count + m_senders[i]];
        const double below = Logistic((level - m_measured[i]) / m_width);
        const double heard = Logistic((level - std::min(m_floor, m_measured[i])) / m_width);
        const double density = below * (1 - below) / (m_width * heard);
        cost -= m_weight * std::log(density + WILD_DENSITY);
        byLevel[i] = m_weight * density / (density + WILD_DENSITY) * (2 * below - heard) / m_width;
        gradient[count + m_senders[i]] += byLevel[i];
    }
    gradient.head(count) = model.WeighSlopes(gains, byLevel);
    return cost + FindPriorCost(values, gradient);
}

double
SurveyFit::FindCost(const SurveyModel& model, const Estimate& estimate) const
{
    VectorXd gradient;
    return FindCost(model, Pack(estimate), gradient);
}

Estimate
SurveyFit::Improve(const SurveyModel& model, const Estimate& start, bool onlyClosed) const
{
    const Index count = m_unknowns->Count();
    const VectorXd origin = Pack(start);
    // Each unknown is measured in about its own standard error.
    const double information = m_weight / (3 * m_width * m_width);
    VectorXd curvature = VectorXd::Constant(origin.size(), information);
    curvature.head(count) = information * model.SumSquaredSlopes(model.Evaluate(start.values));
    for (const Index sender : m_senders)
    {
        curvature[count + sender] += information;
    }
    VectorXd lowest = VectorXd::Constant(origin.size(), -INFINITY);
    VectorXd highest = -lowest;
    Rows free;
    for (Index k = 0; k < origin.size(); ++k)
    {
        if (k < count)
        {
            const Belief& belief = m_unknowns->GetBeliefs()[k];
            curvature[k] += 1 / (belief.deviation * belief.deviation);
            lowest[k] = belief.lowest;
            highest[k] = belief.highest;
        }
        if (lowest[k] < highest[k] && (!onlyClosed || k < Unknowns::CLOSED_COUNT || k >= count))
        {
            free.push_back(k);
        }
    }
    const VectorXd steps = curvature(free).cwiseSqrt().cwiseInverse();
    const auto unscale = [&](const VectorXd& scaled) {
        VectorXd packed = origin;
        packed(free) = (origin(free) + steps.cwiseProduct(scaled))
                           .cwiseMax(lowest(free))
                           .cwiseMin(highest(free));
        return packed;
    };
    const VectorXd best = unscale(MinimizeWithin(
        [&](const VectorXd& scaled, VectorXd& slopes) {
            VectorXd gradient;
            const double cost = FindCost(model, unscale(scaled), gradient);
            slopes = gradient(free).cwiseProduct(steps);
            return cost;
        },
        VectorXd::Zero(steps.size()),
        (lowest(free) - origin(free)).cwiseQuotient(steps),
        (highest(free) - origin(free)).cwiseQuotient(steps)));
    return {best.head(count), best.tail(start.offsets.size())};
}

double
SurveyFit::FindLift(double levelDbm) const
{
    const double above = std::clamp((levelDbm - m_floor) / m_width, -30.0, 30.0);
    return m_width * (std::log1p(std::exp(above)) / Logistic(above) - above);
}

} // namespace mrfdpf
