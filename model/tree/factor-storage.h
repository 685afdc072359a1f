#ifndef MR_FDPF_TREE_FACTOR_STORAGE_H
#define MR_FDPF_TREE_FACTOR_STORAGE_H

#include "tree/factors.h"

namespace mrfdpf
{

/// @return the matrices' own memory, block by block; their sizes follow from the plan
template <typename Real>
Pieces ViewFactors(const Factors<Real>& factors);

/// @return factors that read those bytes in place. Throws if the bytes do not fit the plan.
template <typename Real>
Factors<Real> MapFactors(const TreePlan& plan, std::string_view bytes);

} // namespace mrfdpf

#endif
