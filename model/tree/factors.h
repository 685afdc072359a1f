#ifndef MR_FDPF_TREE_FACTORS_H
#define MR_FDPF_TREE_FACTORS_H

#include "tree/junction.h"
#include "tree/tree.h"

#include <stdexcept>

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
    std::shared_ptr<void> storage; ///< Of matrices that were opened, not built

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

/// By block. Null for one that needs none, or that lies in a tile which is not held.
template <typename Real>
using Factors = std::vector<std::shared_ptr<const BlockFactors<Real>>>;

template <typename Real>
const BlockFactors<Real>&
GetHeld(const Factors<Real>& factors, int block)
{
    if (!factors[block])
    {
        throw std::logic_error("a pass reached a tile that its tree does not hold");
    }
    return *factors[block];
}

/**
 * Merges each distinct block once, from the cells up to `tops`.
 * @param keep for each block, whether its factors are wanted
 */
template <typename Real>
Factors<Real> Preprocess(const TreePlan& plan,
                         const NodeMatrices& nodes,
                         const std::vector<int>& tops,
                         const std::vector<bool>& keep,
                         const ProgressCallback& progress);

} // namespace mrfdpf

#endif
