#ifndef MR_FDPF_TREE_SWEEP_H
#define MR_FDPF_TREE_SWEEP_H

#include "tree/factors.h"

namespace mrfdpf
{

/**
 * Both passes through the whole tree, for a source in every cell. All placements of one block
 * are stacked into one matrix, so that each step is a matrix product.
 */
template <typename Real>
Eigen::VectorXcd Sweep(const TreeShape& shape,
                       const Factors<Real>& factors,
                       const Eigen::VectorXcd& sources);

} // namespace mrfdpf

#endif
