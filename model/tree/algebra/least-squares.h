#ifndef MR_FDPF_ENGINE_LEAST_SQUARES_H
#define MR_FDPF_ENGINE_LEAST_SQUARES_H

#include <unsupported/Eigen/LevenbergMarquardt>
#include <unsupported/Eigen/NumericalDiff>

namespace mrfdpf
{

/// @param misfit an Eigen::DenseFunctor @return the unknowns at the nearest least squares
template <typename Misfit>
Eigen::VectorXd
Minimize(const Misfit& misfit, Eigen::VectorXd unknowns, int mostEvaluations)
{
    constexpr double STEP = 1e-5;
    Eigen::NumericalDiff<Misfit> differences(misfit, STEP * STEP);
    Eigen::LevenbergMarquardt<Eigen::NumericalDiff<Misfit>> solver(differences);
    solver.setFtol(1e-3);
    solver.setFactor(0.3);
    solver.setMaxfev(mostEvaluations);
    solver.minimize(unknowns);
    return unknowns;
}

} // namespace mrfdpf

#endif
