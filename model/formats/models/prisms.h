#ifndef MR_FDPF_FORMATS_MODELS_PRISMS_H
#define MR_FDPF_FORMATS_MODELS_PRISMS_H

#include "formats/walls/pieces.h"

namespace mrfdpf
{

/// A piece that stands through some bands of height, the first and the last included.
struct Prism
{
    Piece piece;
    size_t first{0};
    size_t last{0};
    bool isInPlan{false};
};

/**
 * Stacks the pieces that were cut in each band. Those of the plan's band reach as far up and down
 * as their group goes on. What is left over are sills and lintels.
 */
std::vector<Prism> StackBands(const std::vector<std::vector<Piece>>& bands, size_t planBand);

} // namespace mrfdpf

#endif
