#ifndef MR_FDPF_TREE_ALGEBRA_STRASSEN_H
#define MR_FDPF_TREE_ALGEBRA_STRASSEN_H

#include "tree/algebra/dense.h"

namespace mrfdpf
{

/**
 * One step of Strassen's method, c = keep c + scale a op(b), in seven products of half the size.
 * Its rounding goes with the largest elements, where a plain product's goes with each element's
 * own.
 */
template <typename Real>
void MultiplyByStrassen(typename Dense<Real>::View c,
                        const typename Dense<Real>::ConstView& a,
                        const typename Dense<Real>::ConstView& b,
                        Op op,
                        Real keep,
                        Real scale);

} // namespace mrfdpf

#endif
