#ifndef MR_FDPF_TREE_ALGEBRA_LEAST_SQUARES_H
#define MR_FDPF_TREE_ALGEBRA_LEAST_SQUARES_H

#include <Eigen/Core>

namespace mrfdpf
{

/// Differences that depend on some unknowns, and whose squares are to be made small.
class Residuals
{
  public:
    virtual ~Residuals() = default;

    virtual int Count() const = 0;

    /// @param residuals has room for all
    virtual void Find(const Eigen::VectorXd& unknowns, Eigen::VectorXd& residuals) const = 0;
};

/// Levenberg and Marquardt's method, by differences. @return the unknowns at the nearest minimum
Eigen::VectorXd Minimize(const Residuals& residuals, Eigen::VectorXd unknowns, int mostEvaluations);

} // namespace mrfdpf

#endif
