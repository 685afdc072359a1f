#ifndef MR_FDPF_TREE_ALGEBRA_PAGE_POOL_H
#define MR_FDPF_TREE_ALGEBRA_PAGE_POOL_H

#include <cstddef>

namespace mrfdpf
{

/**
 * Memory for matrices. Large ones come from huge pages that are used again and again: taking fresh
 * small pages from the system for each would cost as much as the arithmetic on them.
 */
void* AllocateMatrixMemory(size_t bytes);

void FreeMatrixMemory(void* memory, size_t bytes);

/// Gives the pages that no matrix uses back to the system.
void TrimMatrixMemory();

} // namespace mrfdpf

#endif
