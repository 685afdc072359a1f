#ifndef MR_FDPF_TREE_THIN_PRODUCT_H
#define MR_FDPF_TREE_THIN_PRODUCT_H

#include "tree/dense.h"

namespace mrfdpf
{

/**
 * c = a op(b), or c += that, where a has few rows. BLAS first copies all of b, which for a batch of
 * sources takes as long as the product; this reads b where it lies.
 * @return false, with nothing done, for many rows or on a processor that it has no code for
 */
bool MultiplyThin(Dense<float>::View c,
                  const Dense<float>::ConstView& a,
                  const Dense<float>::ConstView& b,
                  Op op,
                  bool add);

} // namespace mrfdpf

#endif
