#ifndef MR_FDPF_TREE_FACTOR_UPDATE_H
#define MR_FDPF_TREE_FACTOR_UPDATE_H

#include "tree/factors.h"

#include <optional>

namespace mrfdpf
{

/// A lattice at one frequency.
struct LatticeNodes
{
    const TreeShape& shape;
    const NodeMatrices& nodes;
};

/**
 * Makes the factors of a lattice from those of one that differs in a few places. Small blocks that
 * differ are merged again. Their change has a low rank, and passes up as an update to each cut.
 * @param before whose shape has the same panels, with the same modes
 * @return factors that borrow from `known`; nothing if so much differs that a build is quicker
 */
std::optional<Factors<float>> UpdateFactors(const LatticeNodes& before,
                                            const Factors<float>& known,
                                            const LatticeNodes& after);

} // namespace mrfdpf

#endif
