#ifndef MR_FDPF_TREE_SPREAD_H
#define MR_FDPF_TREE_SPREAD_H

#include "tree/typed-emission.h"

namespace mrfdpf
{

/**
 * The downward pass through one block, to its cells within a box. All placements of equal blocks
 * are stacked into one matrix, so that each step is a matrix product.
 * @param inward the flows into the block, a row for each source
 * @param field gets those cells' columns, in the order of the box
 */
template <typename Real>
void Spread(const TreeShape& shape,
            const Factors<Real>& factors,
            const Placement& top,
            const PooledMatrix<Real>& inward,
            const TypedEmission<Real>& emission,
            const Box& box,
            Eigen::MatrixXcd& field);

} // namespace mrfdpf

#endif
