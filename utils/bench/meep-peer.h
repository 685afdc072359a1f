#ifndef MR_FDPF_BENCH_MEEP_PEER_H
#define MR_FDPF_BENCH_MEEP_PEER_H

#include "plane/grid/plan-grid.h"

namespace mrfdpf
{

/**
 * Steps a grid's cells and equivalent walls in time with Meep, on one core, from one pulse.
 * @param isDone takes the fields so far: a row for each offset and a column for each reader, with a
 *        factor of its own on each row
 * @return the time that was simulated, in seconds
 */
double StepWithMeep(const PlanGrid& grid,
                    const Index3& source,
                    const std::vector<Index3>& readers,
                    const std::vector<double>& offsets,
                    const std::function<bool(const Eigen::MatrixXcd&)>& isDone);

} // namespace mrfdpf

#endif
