#ifndef MR_FDPF_PLANE_PLAN_CROWD_H
#define MR_FDPF_PLANE_PLAN_CROWD_H

#include "plane/bodies/lamp-groups.h"
#include "plane/plan-link.h"

namespace mrfdpf
{

/// What people add to the faded links of one plan.
class PlanCrowd
{
  public:
    PlanCrowd(ProbePasses& passes, PointFields& fields, StraightPaths& straight);

    /// @param ends within the grid
    void Fix(const std::vector<End>& ends);

    void Take(double offset, const Tree& tree)
    {
        m_groups.Take(offset, tree);
    }

    /// @param a,b within the grid @return as Engine::ScatterByCrowd() does
    Eigen::MatrixXcd Scatter(const Crowd& crowd,
                             const End& a,
                             const End& b,
                             const std::vector<double>& offsets);

  private:
    /// @return what turns a path's fields into excesses, by offset and pair
    const Eigen::MatrixXcd& GetFactors(const PlanLink::Path& path,
                                       const std::vector<double>& offsets);

    PlanSolver& m_solver;
    PointFields& m_fields;
    StraightPaths& m_straight;
    LampGroups m_groups;
    LruCache<NumberKey<7>, Eigen::MatrixXcd> m_factors;
};

} // namespace mrfdpf

#endif
