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

    template <typename Visit>
    void ForEachMatrix(const Visit& visit) const
    {
        junction.ForEachMatrix(visit);
        visit(downward);
        visit(local);
    }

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

/**
 * Merges one block above the leaves, or narrows it.
 * @param a,b its children's scattering matrices; a funnel ignores `b` @return its own
 */
template <typename Real>
PooledMatrix<Real> MergeAboveLeaves(const Block& block,
                                    const PooledMatrix<Real>& a,
                                    const PooledMatrix<Real>& b,
                                    BlockFactors<Real>& factors);

/// Always in double: rounding each cell would add up to a false loss in resonant rooms.
/// @param byBlock has the matrices of its children, with their field rows @return its own
PooledMatrix<double> MergeWithinLeaf(const Block& block,
                                     const NodeMatrices& nodes,
                                     const std::vector<PooledMatrix<double>>& byBlock);

/// @param exact from MergeWithinLeaf() @return the leaf's scattering matrix
template <typename Real>
PooledMatrix<Real> SplitLeaf(const Block& leaf,
                             const PooledMatrix<double>& exact,
                             BlockFactors<Real>& factors);

/// Merges each distinct block once, from the cells to the root.
template <typename Real>
Factors<Real> Preprocess(const TreeShape& shape,
                         const NodeMatrices& nodes,
                         const ProgressCallback& progress);

} // namespace mrfdpf

#endif
