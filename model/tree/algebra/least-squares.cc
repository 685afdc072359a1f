#include "tree/algebra/least-squares.h"

#include <unsupported/Eigen/LevenbergMarquardt>
#include <unsupported/Eigen/NumericalDiff>

namespace mrfdpf
{

namespace
{

struct ResidualFunctor : Eigen::DenseFunctor<double>
{
    ResidualFunctor(const Residuals& own, Eigen::Index unknowns)
        : DenseFunctor(static_cast<int>(unknowns), own.Count()),
          residuals(own)
    {
    }

    int operator()(const Eigen::VectorXd& unknowns, Eigen::VectorXd& values) const
    {
        residuals.Find(unknowns, values);
        return 0;
    }

    const Residuals& residuals;
};

} // namespace

Eigen::VectorXd
Minimize(const Residuals& residuals, Eigen::VectorXd unknowns, int mostEvaluations)
{
    constexpr double STEP = 1e-5;
    Eigen::NumericalDiff<ResidualFunctor> differences({residuals, unknowns.size()}, STEP * STEP);
    Eigen::LevenbergMarquardt<Eigen::NumericalDiff<ResidualFunctor>> solver(differences);
    solver.setFtol(1e-3);
    solver.setFactor(0.3);
    solver.setMaxfev(mostEvaluations);
    solver.minimize(unknowns);
    return unknowns;
}

} // namespace mrfdpf
