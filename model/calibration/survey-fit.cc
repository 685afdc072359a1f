#include "calibration/survey-fit.h"

#include "tree/algebra/linear-systems.h"

#include <numeric>

namespace mrfdpf
{
namespace
{

using Eigen::Index;
using Eigen::VectorXd;

double
FindQuantile(VectorXd values, double share)
{
    const auto at =
        values.begin() + static_cast<Index>(share * static_cast<double>(values.size() - 1));
    std::nth_element(values.begin(), at, values.end());
    return *at;
}

/// The negative log-likelihood of readings, and its derivative by each one's predicted level.
struct Likelihood
{
    Likelihood(const VectorXd& measured, const VectorXd& levels, double width, double floor)
        : slopes(measured.size())
    {
        constexpr double WILD_DENSITY = 0.02 / 80; // Two readings in a hundred, over 80 dB
        const auto logistic = [](double x) {
            return 1 / (1 + std::exp(-std::clamp(x, -200.0, 200.0)));
        };
        for (Index i = 0; i < measured.size(); ++i)
        {
            const double z = (measured[i] - levels[i]) / width;
            const double heard = logistic((levels[i] - std::min(floor, measured[i])) / width);
            const double density = logistic(z) * logistic(-z) / (width * heard);
            cost -= std::log(density + WILD_DENSITY);
            slopes[i] = density / (density + WILD_DENSITY) * (2 * logistic(-z) - heard) / width;
        }
    }

    double cost{0};
    VectorXd slopes;
};

} // namespace

SurveyFit::SurveyFit(const Survey& survey,
                     const GainModel& model,
                     const std::vector<Belief>& beliefs,
                     VectorXd start,
                     Index leftOut)
    : unknowns(std::move(start))
{
    // Neighbouring readings share their errors, so a transmitter's count as this many at most.
    constexpr double INDEPENDENT_READINGS = 60;
    constexpr double NARROWEST_DB = 0.3;
    constexpr int MOST_STEPS = 60;
    const std::vector<Index> rows = survey.ListWithout(leftOut);
    const VectorXd measured = survey.GetMeasured()(rows);
    const double floor = survey.sensitivityDbm.value_or(FindQuantile(measured, 0.005) - 0.5);
    const auto senders = static_cast<Index>(survey.transmitters.size());
    const double weight = std::min(1.0,
                                   INDEPENDENT_READINGS * static_cast<double>(senders) /
                                       static_cast<double>(survey.readings.size()));
    std::vector<Index> senderOf(rows.size());
    std::transform(rows.begin(), rows.end(), senderOf.begin(), [&](Index row) {
        return survey.readings[row].transmitter;
    });
    const Index count = unknowns.size();
    VectorXd means(count);
    VectorXd stiffness(count);
    for (Index k = 0; k < count; ++k)
    {
        means[k] = beliefs[k].mean;
        stiffness[k] = std::pow(beliefs[k].deviation, -2);
    }

    Eigen::MatrixXd slopes;
    VectorXd gains = model(unknowns, &slopes)(rows);
    offsets.setZero(senders);
    for (Index sender = 0; sender < senders; ++sender)
    {
        std::vector<double> own;
        for (Index i = 0; i < gains.size(); ++i)
        {
            own.insert(own.end(), senderOf[i] == sender ? 1 : 0, measured[i] - gains[i]);
        }
        offsets[sender] =
            own.empty() ? 0 : FindQuantile(Eigen::Map<VectorXd>(own.data(), own.size()), 0.5);
    }
    for (int step = 0; step < MOST_STEPS; ++step)
    {
        // A logistic error's median size is ln 3 of its width.
        const double width = std::max(
            NARROWEST_DB,
            FindQuantile((measured - gains - offsets(senderOf)).cwiseAbs(), 0.5) / std::log(3.0));
        const auto evaluate = [&](const Likelihood& likelihood, const VectorXd& at) {
            return weight * likelihood.cost + stiffness.dot((at - means).cwiseAbs2()) / 2;
        };
        const Likelihood here(measured, gains + offsets(senderOf), width, floor);
        cost = evaluate(here, unknowns);

        // Fisher scoring, with unknowns that press on a bound held there.
        Eigen::MatrixXd design = Eigen::MatrixXd::Zero(gains.size(), count + senders);
        design.leftCols(count) = slopes(rows, Eigen::all);
        for (Index i = 0; i < gains.size(); ++i)
        {
            design(i, count + senderOf[i]) = 1;
        }
        VectorXd gradient = weight * design.transpose() * here.slopes;
        gradient.head(count) += stiffness.cwiseProduct(unknowns - means);
        Eigen::MatrixXd curvature = weight / (3 * width * width) * design.transpose() * design;
        curvature.diagonal().head(count) += stiffness;
        curvature.diagonal().array() += 1e-9;
        for (Index k = 0; k < count; ++k)
        {
            const bool held = gradient[k] > 0 ? unknowns[k] <= beliefs[k].lowest
                                              : unknowns[k] >= beliefs[k].highest;
            curvature(k, k) += held ? 1e12 : 0;
        }
        const VectorXd move = -SolvePositive(curvature, gradient);
        double gain = 0;
        for (int halvings = 0; halvings < 8 && gain <= 0; ++halvings)
        {
            const double length = std::pow(0.5, halvings);
            VectorXd tried = unknowns + length * move.head(count);
            for (Index k = 0; k < count; ++k)
            {
                tried[k] = std::clamp(tried[k], beliefs[k].lowest, beliefs[k].highest);
            }
            const VectorXd triedOffsets = offsets + length * move.tail(senders);
            const VectorXd levels = model(tried, nullptr)(rows) + triedOffsets(senderOf);
            gain = cost - evaluate({measured, levels, width, floor}, tried);
            if (gain > 0)
            {
                unknowns = tried;
                offsets = triedOffsets;
                cost -= gain;
            }
        }
        if (gain < 1e-3)
        {
            break;
        }
        gains = model(unknowns, &slopes)(rows);
    }
    if (leftOut >= 0)
    {
        offsets[leftOut] = offsets(senderOf).mean();
    }
}

} // namespace mrfdpf
