#ifndef MR_FDPF_TREE_TREE_PLAN_H
#define MR_FDPF_TREE_TREE_PLAN_H

#include "tree/lattice.h"

namespace mrfdpf
{

/**
 * One distinct block: a single cell, or two smaller blocks joined across a cut.
 *
 * The rows of its matrix are its ports: the first child's outer ports, then the second's.
 * Blocks up to a leaf's size also carry one row for each field component, after the ports.
 */
struct Block
{
    Index3 size{1, 1, 1};
    uint32_t kind{0};                       ///< The node, for a single cell
    std::array<int, 2> children{-1, -1};    ///< Indices into the plan's blocks
    int axis{0};                            ///< The axis that the cut crosses
    int ports{0};                           ///< Lines that lead to other blocks
    int fields{0};                          ///< Field rows; zero above the leaves
    int height{0};                          ///< Merges between this block and its deepest cell
    bool isLeaf{false};                     ///< Passes through the tree end here
    std::array<std::vector<int>, 2> joined; ///< Each child's rows on the cut, paired in order
    std::array<std::vector<int>, 2> outer;  ///< Each child's rows that the block keeps
    std::vector<int> order; ///< With fields: the rows taken from the node or the merged matrix

    bool IsCell() const
    {
        return children[0] < 0;
    }

    /// @return the floating-point operations of its merge
    double CountFlops() const;
};

/// One place where a block occurs.
struct Placement
{
    int block{0};
    Box box;
    uint64_t path{1}; ///< 1 for the root; the children of p are 2p and 2p + 1
};

/// What a tree will cost, in complex numbers and floating-point operations.
struct TreeCost
{
    double storedNumbers{0};
    double peakNumbers{0}; ///< Stored and temporary, during preprocessing
    double flops{0};
};

/// @return the floating-point operations of a merge across `cut` lines, into a matrix of `rows`
double CountMergeFlops(double cut, double rows);

/// @return the complex numbers that such a merge keeps
double CountJunctionNumbers(double cut, double ports);

/// The shape of the binary tree, with equal blocks listed once. It holds for every frequency.
class TreePlan
{
  public:
    explicit TreePlan(const Lattice& lattice);

    /// @return the distinct blocks, children before their parents
    const std::vector<Block>& GetBlocks() const
    {
        return m_blocks;
    }

    const Block& GetBlock(const Placement& placement) const
    {
        return m_blocks[placement.block];
    }

    int GetFieldsPerCell() const
    {
        return m_fieldsPerCell;
    }

    Placement GetRoot() const;
    Placement GetChild(const Placement& parent, int side) const;

    /// @return the largest block around a cell that has at most so many cells, or else its leaf
    Placement FindBlock(const Index3& cell, size_t mostCells = 0) const;

    /// @return for each block, how many merges read its matrix
    std::vector<int> CountUses() const;

    TreeCost EstimateCost() const;

  private:
    std::vector<Block> m_blocks;
    int m_fieldsPerCell;
};

} // namespace mrfdpf

#endif
