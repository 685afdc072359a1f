#ifndef MR_FDPF_TREE_FACTORS_H
#define MR_FDPF_TREE_FACTORS_H

#include "tree/junction.h"
#include "tree/tree.h"

namespace mrfdpf
{

/// What the passes need of one distinct block.
template <typename Real>
struct BlockFactors
{
    using Matrix = typename Dense<Real>::Matrix;

    Junction<Real> junction; ///< Above the leaves
    Matrix downward;         ///< A leaf's W_d of (3), ports by fields; its transpose is W_u
    Matrix local;            ///< A leaf's field from its own sources, when nothing flows in

    /// @return a leaf's field @param own that of its own sources, or empty
    Matrix FindField(const Matrix& inward, const Matrix& own) const
    {
        Matrix field = Dense<Real>::Product(inward, downward);
        if (own.size() > 0)
        {
            field += own;
        }
        return field;
    }
};

template <typename Real>
using Factors = std::vector<BlockFactors<Real>>;

/// Merges each distinct block once, from the cells to the root.
template <typename Real>
Factors<Real> Preprocess(const TreeShape& shape,
                         const NodeMatrices& nodes,
                         const ProgressCallback& progress);

} // namespace mrfdpf

#endif
