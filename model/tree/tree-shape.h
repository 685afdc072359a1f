#ifndef MR_FDPF_TREE_TREE_SHAPE_H
#define MR_FDPF_TREE_TREE_SHAPE_H

#include "tree/lattice.h"

#include <Eigen/Core>
#include <functional>
#include <memory>

namespace mrfdpf
{

/// Real orthonormal columns: the patterns of flows that a panel passes. It absorbs the others.
using Modes = std::shared_ptr<const Eigen::MatrixXd>;

/// Divides the cuts into panels that pass few modes.
struct PanelRule
{
    /// The panels' sides in cells, from fine to coarse. Each is a multiple of the one before.
    std::vector<int> sides;

    /**
     * Takes an index into `sides`, the axis that the cut crosses, and the first cell behind it.
     * A coarse panel's modes are made of those of its finer panels, in order.
     */
    std::function<Modes(size_t level, int axis, const Index3& cell)> findModes;
};

/// One face of a funnel.
struct Panel
{
    std::vector<int> rows; ///< Of the funnel's child
    Modes modes;
};

/**
 * One distinct block: a single cell, two smaller blocks joined across a cut, or a funnel, which is
 * one block seen through the modes of its faces.
 *
 * The rows of its matrix are its ports: the first child's outer ports, then the second's.
 * Blocks up to a leaf's size also carry one row for each field component, after the ports.
 */
struct Block
{
    Index3 size{1, 1, 1};
    uint32_t kind{0};                       ///< The node, for a single cell
    std::array<int, 2> children{-1, -1};    ///< Indices into the shape's blocks
    int axis{0};                            ///< The axis that the cut crosses
    int ports{0};                           ///< Lines that lead to other blocks
    int fields{0};                          ///< Field rows; zero above the leaves
    int height{0};                          ///< Merges between this block and its deepest cell
    bool isLeaf{false};                     ///< Passes through the tree end here
    std::array<std::vector<int>, 2> joined; ///< Each child's rows on the cut, paired in order
    std::array<std::vector<int>, 2> outer;  ///< Each child's rows that the block keeps
    std::vector<int> order;    ///< With fields: the rows taken from the node or the merged matrix
    std::vector<Panel> panels; ///< Of a funnel, in the order of its ports

    bool IsCell() const
    {
        return children[0] < 0;
    }

    bool IsFunnel() const
    {
        return !IsCell() && children[1] < 0;
    }

    /// @return the complex numbers that a tree keeps of it
    double CountStoredNumbers() const;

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
    double modeNumbers{0}; ///< The real ones of its panels' modes, which all frequencies share
};

/// @return the floating-point operations of a merge across `cut` lines, into a matrix of `rows`
double CountMergeFlops(double cut, double rows);

/// @return the complex numbers that such a merge keeps
double CountJunctionNumbers(double cut, double ports);

/// The shape of the binary tree, with equal blocks listed once. It holds for every frequency.
class TreeShape
{
  public:
    /// @param rule by default, all ports are kept
    explicit TreeShape(const Lattice& lattice, const PanelRule& rule = {});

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

    /// @return the largest blocks of at most so many cells that meet a box
    std::vector<Placement> FindBlocks(const Box& box, size_t mostCells) const;

    /// @return for each block, how many others read its matrix
    std::vector<int> CountUses() const;

    const TreeCost& GetCost() const
    {
        return m_cost;
    }

    /// @return whether any cut passes fewer modes than it has ports
    bool HasFunnels() const
    {
        return m_hasFunnels;
    }

  private:
    TreeCost EstimateCost() const;

    std::vector<Block> m_blocks;
    int m_fieldsPerCell;
    bool m_hasFunnels;
    TreeCost m_cost;
};

} // namespace mrfdpf

#endif
