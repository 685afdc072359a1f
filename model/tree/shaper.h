#ifndef MR_FDPF_TREE_SHAPER_H
#define MR_FDPF_TREE_SHAPER_H

#include "tree/tree-shape.h"

namespace mrfdpf
{

/// Halves a lattice again and again. @return its distinct blocks, children before their parents
std::vector<Block> ShapeBlocks(const Lattice& lattice, const PanelRule& rule);

} // namespace mrfdpf

#endif
