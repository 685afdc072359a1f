#ifndef MR_FDPF_TREE_ALGEBRA_PRODUCT_KERNEL_H
#define MR_FDPF_TREE_ALGEBRA_PRODUCT_KERNEL_H

#include <cstddef>

namespace mrfdpf
{

/// c = keep c + scale a b, by columns. Real and imaginary parts alternate; strides count reals.
template <typename Real>
struct ProductOperands
{
    Real* c;
    const Real* a;
    const Real* b;
    ptrdiff_t rows;
    ptrdiff_t columns;
    ptrdiff_t depth;
    ptrdiff_t cStride;
    ptrdiff_t aStride;
    ptrdiff_t bAlongDepth;
    ptrdiff_t bAlongColumns;
    Real keep;
    Real scale;
    bool isRealB; ///< b has no imaginary parts
};

/// @return whether this processor can run MultiplyInKernel()
bool HasProductKernel();

/**
 * BLAS first copies all of b, which for a small block or a batch of sources takes as long as the
 * product; this reads b where it lies. A row of c is rounded alike whatever rows come with it, so
 * batching changes no answer.
 */
template <typename Real>
void MultiplyInKernel(const ProductOperands<Real>& operands);

} // namespace mrfdpf

#endif
