#ifndef MR_FDPF_TREE_ALGEBRA_QUASI_NEWTON_H
#define MR_FDPF_TREE_ALGEBRA_QUASI_NEWTON_H

#include <Eigen/Core>
#include <functional>

namespace mrfdpf
{

/// Takes the unknowns, sets their gradient, and gives the cost.
using SmoothCost =
    std::function<double(const Eigen::VectorXd& unknowns, Eigen::VectorXd& gradient)>;

/// Throws, with the package to install, if the module was built without NLopt.
void RequireOptimizer();

/**
 * NLopt's limited-memory BFGS, for many unknowns within bounds. They should be scaled alike.
 * @return the unknowns at the nearest minimum
 */
Eigen::VectorXd MinimizeWithin(const SmoothCost& cost,
                               Eigen::VectorXd unknowns,
                               const Eigen::VectorXd& lowest,
                               const Eigen::VectorXd& highest);

} // namespace mrfdpf

#endif
