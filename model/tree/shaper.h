#ifndef MR_FDPF_TREE_PLANNER_H
#define MR_FDPF_TREE_PLANNER_H

#include "tree/tree-plan.h"

namespace mrfdpf
{

/// Halves a lattice again and again. @return its distinct blocks, children before their parents
std::vector<Block> PlanBlocks(const Lattice& lattice, const PanelRule& rule);

} // namespace mrfdpf

#endif
