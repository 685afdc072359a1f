#ifndef MR_FDPF_TREE_FACTOR_STORAGE_H
#define MR_FDPF_TREE_FACTOR_STORAGE_H

#include "tree/factors.h"

namespace mrfdpf
{

/// @return the matrices' own memory, block by block; their sizes follow from the plan
template <typename Real>
Pieces ViewFactors(const Factors<Real>& factors);

/**
 * Throws if the bytes do not fit the plan.
 * @param held for each block, whether it was stored @return factors that read the bytes in place
 */
template <typename Real>
Factors<Real> MapFactors(const TreePlan& plan, const std::vector<bool>& held, const SharedBytes& stored);

} // namespace mrfdpf

#endif
