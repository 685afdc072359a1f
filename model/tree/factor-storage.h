#ifndef MR_FDPF_TREE_FACTOR_STORAGE_H
#define MR_FDPF_TREE_FACTOR_STORAGE_H

#include "tree/factors.h"

namespace mrfdpf
{

/// @return the matrices' own memory, block by block; their sizes follow from the shape
template <typename Real>
Pieces ViewFactors(const Factors<Real>& factors);

/// @return factors that read those bytes in place. Throws if the bytes do not fit the shape.
template <typename Real>
Factors<Real> MapFactors(const TreeShape& shape, std::string_view bytes);

} // namespace mrfdpf

#endif
