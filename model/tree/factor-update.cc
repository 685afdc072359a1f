#include "tree/factor-update.h"

#include "base/parallel.h"
#include "tree/funnel.h"

#include <map>
#include <unordered_map>

namespace mrfdpf
{

namespace
{

using Eigen::Index;
using SingleMatrix = PooledMatrix<float>;
using Change = Junction<float>::Change;

/// @param change symmetric @return the same, but for what lies far below the error of few modes
Change
Compress(const SingleMatrix& change)
{
    // Pivoted Gram-Schmidt. A passive block's columns have a norm of at most 1.
    constexpr double NEGLIGIBLE = 3e-5;
    Eigen::MatrixXcd rest = change.cast<Complex>();
    Eigen::MatrixXcd basis(rest.rows(), rest.cols());
    Index rank = 0;
    for (Index strongest = 0; rank < basis.cols() && rest.colwise().squaredNorm().maxCoeff(
                                                         &strongest) > NEGLIGIBLE * NEGLIGIBLE;
         ++rank)
    {
        basis.col(rank) = rest.col(strongest).normalized();
        const Eigen::RowVectorXcd shares = basis.col(rank).adjoint() * rest;
        rest.noalias() -= basis.col(rank) * shares;
    }
    if (rank == 0)
    {
        return {};
    }
    const SingleMatrix rows = basis.leftCols(rank).transpose().cast<std::complex<float>>();
    const SingleMatrix conjugates = rows.conjugate();
    return {rows,
            Dense<float>::Product(Dense<float>::Product(conjugates, change),
                                  conjugates,
                                  Op::TRANSPOSED)};
}

SingleMatrix
Multiply(const Change& change)
{
    return Dense<float>::Product(SingleMatrix(change.rows.transpose()),
                                 Dense<float>::Product(change.core, change.rows));
}

/// Merges single blocks of one lattice from their cells, and each of their parts once.
class Remerger
{
  public:
    explicit Remerger(const LatticeNodes& lattice)
        : m_blocks(lattice.shape.GetBlocks()),
          m_nodes(lattice.nodes),
          m_withinLeaves(m_blocks.size())
    {
    }

    const SingleMatrix& GetScattering(int index)
    {
        if (const auto known = m_scattering.find(index); known != m_scattering.end())
        {
            return known->second;
        }
        const Block& block = m_blocks[index];
        if (block.isLeaf)
        {
            MergeCells(index);
            return m_scattering[index] = SplitLeaf(block, m_withinLeaves[index], factors[index]);
        }
        const SingleMatrix& a = GetScattering(block.children[0]);
        const SingleMatrix& b = block.IsFunnel() ? a : GetScattering(block.children[1]);
        return m_scattering[index] = MergeAboveLeaves(block, a, b, factors[index]);
    }

    std::map<int, BlockFactors<float>> factors; ///< Of the blocks that were merged

  private:
    void MergeCells(int index)
    {
        if (index >= 0 && m_withinLeaves[index].size() == 0)
        {
            MergeCells(m_blocks[index].children[0]);
            MergeCells(m_blocks[index].children[1]);
            m_withinLeaves[index] = MergeWithinLeaf(m_blocks[index], m_nodes, m_withinLeaves);
        }
    }

    const std::vector<Block>& m_blocks;
    const NodeMatrices& m_nodes;
    std::vector<PooledMatrix<double>> m_withinLeaves;
    std::map<int, SingleMatrix> m_scattering;
};

class FactorUpdater
{
  public:
    FactorUpdater(const LatticeNodes& before,
                  const Factors<float>& known,
                  const LatticeNodes& after)
        : m_before(before),
          m_known(known),
          m_after(after),
          m_factors(after.shape.GetBlocks().size()),
          m_isSet(m_factors.size())
    {
    }

    std::optional<Factors<float>> Run()
    {
        // Beyond this the changes' rank fills the cuts.
        constexpr size_t MOST_CHANGED = 48;
        const Pair roots{m_before.shape.GetRoot().block, m_after.shape.GetRoot().block};
        IsSame(roots);
        ListChanged(roots);
        if (m_changed.size() > MOST_CHANGED)
        {
            return std::nullopt;
        }
        std::array<Remerger, 2> remergers{Remerger(m_before), Remerger(m_after)};
        ParallelFor(2, [&](size_t side) {
            for (const Pair& pair : m_changed)
            {
                remergers[side].GetScattering(pair[side]);
            }
        });
        std::vector<Change> changes(m_changed.size());
        ParallelFor(changes.size(), [&](size_t i) {
            changes[i] = Compress(remergers[1].GetScattering(m_changed[i][1]) -
                                  remergers[0].GetScattering(m_changed[i][0]));
        });
        for (auto& [index, factors] : remergers[1].factors)
        {
            Set(index, std::move(factors));
        }
        auto next = changes.begin();
        PassUp(roots, next);
        return std::move(m_factors);
    }

  private:
    using Pair = std::array<int, 2>; ///< The blocks in one place, before and after

    const Block& GetBlock(const Pair& pair) const
    {
        return m_after.shape.GetBlocks()[pair[1]];
    }

    Pair GetChildren(const Pair& pair, int side) const
    {
        return {m_before.shape.GetBlocks()[pair[0]].children[side], GetBlock(pair).children[side]};
    }

    /// The finest funnels are merged again.
    bool IsSmall(const Pair& pair) const
    {
        constexpr size_t MOST_CELLS = 1024;
        return Box{{0, 0, 0}, GetBlock(pair).size}.CountCells() <= MOST_CELLS;
    }

    void Set(int index, BlockFactors<float> factors)
    {
        if (!m_isSet[index])
        {
            m_factors[index] = std::move(factors);
            m_isSet[index] = true;
        }
    }

    void Borrow(const Pair& pair)
    {
        const Block& block = GetBlock(pair);
        const BlockFactors<float>& known = m_known[pair[0]];
        if (block.isLeaf && !m_before.shape.GetBlocks()[pair[0]].isLeaf)
        {
            return;
        }
        const bool isCut = block.fields == 0 && !block.IsFunnel();
        Set(pair[1],
            {isCut ? known.junction.Borrow(block) : Junction<float>(),
             known.downward.Borrow(),
             known.local.Borrow()});
    }

    /// Borrows the factors of all that is the same, within the blocks too.
    bool IsSame(const Pair& pair)
    {
        if (pair[0] < 0)
        {
            return true;
        }
        const uint64_t key = static_cast<uint64_t>(pair[0]) << 32U | static_cast<uint64_t>(pair[1]);
        if (const auto known = m_isSame.find(key); known != m_isSame.end())
        {
            return known->second;
        }
        const Block& block = GetBlock(pair);
        const bool isLowSame = block.IsCell()
                                   ? m_after.nodes[block.kind] ==
                                         m_before.nodes[m_before.shape.GetBlocks()[pair[0]].kind]
                                   : IsSame(GetChildren(pair, 0));
        const bool isSame = IsSame(GetChildren(pair, 1)) && isLowSame;
        if (isSame)
        {
            Borrow(pair);
        }
        return m_isSame[key] = isSame;
    }

    void ListChanged(const Pair& pair)
    {
        if (IsSame(pair))
        {
            return;
        }
        if (IsSmall(pair))
        {
            m_changed.push_back(pair);
            return;
        }
        ListChanged(GetChildren(pair, 0));
        ListChanged(GetChildren(pair, 1));
    }

    /// @param next the changes of the small blocks, in the order of ListChanged()
    Change PassUp(const Pair& pair, std::vector<Change>::iterator& next)
    {
        if (IsSame(pair))
        {
            return {};
        }
        if (IsSmall(pair))
        {
            return std::move(*next++);
        }
        const Block& block = GetBlock(pair);
        std::array<Change, 2> parts{PassUp(GetChildren(pair, 0), next),
                                    PassUp(GetChildren(pair, 1), next)};
        if (parts[0].rows.size() == 0 && parts[1].rows.size() == 0)
        {
            Borrow(pair);
            return {};
        }
        if (block.IsFunnel())
        {
            const Change narrowed{Funnel<float>::Raise(block, parts[0].rows),
                                  std::move(parts[0].core)};
            return narrowed.rows.size() > 0 ? Compress(Multiply(narrowed)) : Change();
        }
        Change merged;
        Set(pair[1], {m_known[pair[0]].junction.Update(block, parts, merged), {}, {}});
        if (merged.rows.rows() > block.ports && block.ports > 0)
        {
            return {PlainMatrix<float>::Identity(block.ports, block.ports), Multiply(merged)};
        }
        return merged;
    }

    const LatticeNodes& m_before;
    const Factors<float>& m_known;
    const LatticeNodes& m_after;
    Factors<float> m_factors;
    std::vector<bool> m_isSet;
    std::unordered_map<uint64_t, bool> m_isSame;
    std::vector<Pair> m_changed;
};

} // namespace

std::optional<Factors<float>>
UpdateFactors(const LatticeNodes& before, const Factors<float>& known, const LatticeNodes& after)
{
    return FactorUpdater(before, known, after).Run();
}

} // namespace mrfdpf
