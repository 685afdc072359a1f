#include "tree/algebra/quasi-newton.h"

#include "base/diagnostics.h"

#include <memory>

#ifdef MR_FDPF_HAVE_NLOPT
#include <nlopt.h>
#endif

namespace mrfdpf
{

void
RequireOptimizer()
{
#ifndef MR_FDPF_HAVE_NLOPT
    throw InputError("calibration needs NLopt: install libnlopt-dev, and build the module again");
#endif
}

Eigen::VectorXd
MinimizeWithin([[maybe_unused]] const SmoothCost& cost,
               Eigen::VectorXd unknowns,
               const Eigen::VectorXd& lowest,
               const Eigen::VectorXd& highest)
{
    RequireOptimizer();
    unknowns = unknowns.cwiseMax(lowest).cwiseMin(highest);
#ifdef MR_FDPF_HAVE_NLOPT
    constexpr int MOST_EVALUATIONS = 400;
    constexpr unsigned REMEMBERED_STEPS = 30;

    // A line search that rounding stops reports a failure, so the best point is kept here.
    struct Search
    {
        const SmoothCost& cost;
        Eigen::VectorXd best;
        double lowestCost{INFINITY};
    } search{cost, unknowns};

    const auto evaluate = [](unsigned count, const double* values, double* slopes, void* data) {
        Search& own = *static_cast<Search*>(data);
        const Eigen::VectorXd at = Eigen::Map<const Eigen::VectorXd>(values, count);
        Eigen::VectorXd gradient(count);
        const double value = own.cost(at, gradient);
        std::copy_n(gradient.data(), slopes ? count : 0, slopes);
        if (value < own.lowestCost)
        {
            own.lowestCost = value;
            own.best = at;
        }
        return value;
    };
    const std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)> optimizer(
        nlopt_create(NLOPT_LD_LBFGS, static_cast<unsigned>(unknowns.size())),
        nlopt_destroy);
    nlopt_set_min_objective(optimizer.get(), evaluate, &search);
    nlopt_set_lower_bounds(optimizer.get(), lowest.data());
    nlopt_set_upper_bounds(optimizer.get(), highest.data());
    nlopt_set_vector_storage(optimizer.get(), REMEMBERED_STEPS);
    nlopt_set_ftol_rel(optimizer.get(), 1e-7);
    nlopt_set_maxeval(optimizer.get(), MOST_EVALUATIONS);
    double reached = 0;
    if (nlopt_optimize(optimizer.get(), unknowns.data(), &reached) < NLOPT_FAILURE &&
        !std::isfinite(search.lowestCost))
    {
        throw std::runtime_error("NLopt refused the calibration's problem");
    }
    unknowns = search.best;
#endif
    return unknowns;
}

} // namespace mrfdpf
