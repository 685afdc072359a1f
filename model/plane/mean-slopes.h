#ifndef MR_FDPF_PLANE_MEAN_SLOPES_H
#define MR_FDPF_PLANE_MEAN_SLOPES_H

#include "engine/engine.h"
#include "plane/fields/plan-solver.h"

namespace mrfdpf
{

/**
 * Engine::FindSlopes() for one plan. By reciprocity, the change of a link's field is minus u' dL v,
 * where u and v are the fields of its two ends. So one downward pass from each sample point gives
 * the derivatives by all walls and areas.
 *
 * Among many links, each end keeps only its weightiest samples, and close second ends share theirs.
 */
Eigen::MatrixXf FindMeanSlopes(PlanSolver& solver,
                               const LinkEnds& links,
                               const SlopeColumns& columns);

} // namespace mrfdpf

#endif
