#ifndef MR_FDPF_PLANE_PLAN_CROWD_H
#define MR_FDPF_PLANE_PLAN_CROWD_H

#include "plane/fields/lamp-groups.h"
#include "plane/fields/point-fields.h"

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
    PlanSolver& m_solver;
    PointFields& m_fields;
    StraightPaths& m_straight;
    LampGroups m_groups;
};

} // namespace mrfdpf

#endif
