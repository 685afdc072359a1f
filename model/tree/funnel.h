#ifndef MR_FDPF_TREE_FUNNEL_H
#define MR_FDPF_TREE_FUNNEL_H

#include "tree/algebra/dense.h"
#include "tree/tree-shape.h"

namespace mrfdpf
{

/**
 * Takes a block's flows to the modes of its faces, and back. The modes are real and orthonormal, so
 * the block stays symmetric and gains no power. Flows have one row for each source.
 */
template <typename Real>
struct Funnel
{
    using Matrix = typename Dense<Real>::Matrix;

    /// @return the funnel's scattering matrix, from its child's
    static Matrix Narrow(const Block& funnel, const Matrix& scattering);

    /// @return the modes that leave, of the child's outward flows
    static Matrix Raise(const Block& funnel, const Matrix& outward);

    /// @return the child's inward flows, from the modes that enter
    static Matrix Lower(const Block& funnel, const Matrix& inward);
};

} // namespace mrfdpf

#endif
