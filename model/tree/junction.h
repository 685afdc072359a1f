#ifndef MR_FDPF_TREE_JUNCTION_H
#define MR_FDPF_TREE_JUNCTION_H

#include "tree/algebra/dense.h"
#include "tree/tree-shape.h"

namespace mrfdpf
{

/**
 * The cut between two blocks A and B: equations (39) to (46) of the report.
 *
 * Flows are matrices with one row for each independent source and one column for each port.
 * An empty matrix stands for no flow at all.
 */
template <typename Real>
class Junction
{
  public:
    using Matrix = typename Dense<Real>::Matrix;
    using Sides = std::array<Matrix, 2>;

    Junction() = default;

    /// Solves the cut between the scattering matrices of the block's two children.
    Junction(const Block& block, const Matrix& a, const Matrix& b);

    /// Takes stored matrices from take(rows, columns), in the order of ForEachMatrix().
    template <typename Take>
    Junction(const Block& block, const Take& take)
    {
        const size_t cut = block.joined[0].size();
        for (const int side : {0, 1})
        {
            m_leak[side] = take(block.outer[side].size(), cut);
            m_back[side] = take(cut, cut);
        }
        m_across = take(cut, cut);
    }

    template <typename Visit>
    void ForEachMatrix(const Visit& visit) const
    {
        for (const int side : {0, 1})
        {
            visit(m_leak[side]);
            visit(m_back[side]);
        }
        visit(m_across);
    }

    /// Preprocessing, (45). @return the scattering matrix of the two children together
    Matrix Merge(const Block& block, const Matrix& a, const Matrix& b) const;

    /// Equation (43). @return what enters each child over the cut, after all round trips
    Sides Settle(const Sides& arriving) const;

    /// @return the part of each child's outward flows that arrives at the cut
    static Sides TakeJoined(const Block& block, const Sides& outward);

    /// Upward pass, (46). @return what leaves the block, given what settled from its sources
    Matrix Raise(const Block& block, const Sides& outward, const Sides& settled) const;

    /// Downward pass. @return each child's inward flows; `settled` is from the block's sources
    Sides Lower(const Block& block, const Matrix& inward, const Sides& settled) const;

    /// A change of low rank to a block's scattering matrix: rows^T core rows.
    struct Change
    {
        Matrix rows;
        Matrix core;
    };

    /**
     * Woodbury's identity, which costs in proportion to the changes' rank.
     * @param changes of the two children; an empty one is none @param merged gets the block's own
     * @return the cut between the changed children
     */
    Junction Update(const Block& block, const std::array<Change, 2>& changes, Change& merged) const;

    /// @return the same, reading this one's memory
    Junction Borrow(const Block& block) const;

  private:
    Sides m_leak;    ///< W12 of each child: outer ports by cut
    Sides m_back;    ///< What returns to each child, after all round trips
    Matrix m_across; ///< From B into A: (I - W_A22 W_B22)^-1
};

} // namespace mrfdpf

#endif
