#include "tree/factors.h"

#include "base/parallel.h"
#include "tree/funnel.h"

#include <map>

namespace mrfdpf
{
namespace
{

/// Goes depth first, so that few scattering matrices wait for their parents at any time.
template <typename Real>
class Preprocessor
{
  public:
    Preprocessor(const TreeShape& shape,
                 const NodeMatrices& nodes,
                 const ProgressCallback& progress)
        : m_blocks(shape.GetBlocks()),
          m_nodes(nodes),
          m_progress(progress),
          m_totalFlops(shape.GetCost().flops),
          m_uses(shape.CountUses()),
          m_scattering(m_blocks.size()),
          m_withinLeaves(m_blocks.size()),
          m_factors(m_blocks.size())
    {
    }

    Factors<Real> Run()
    {
        // The shape lists blocks depth first. Runs of small ones are merged side by side, and
        // a large one is merged alone, with all threads on its products.
        constexpr double BATCH_FLOPS = 2e9;
        std::map<int, std::vector<size_t>> batchByHeight;
        double batchFlops = 0;
        for (size_t index = 0; index < m_blocks.size(); ++index)
        {
            batchByHeight[m_blocks[index].height].push_back(index);
            batchFlops += m_blocks[index].CountFlops();
            if (batchFlops > BATCH_FLOPS || index + 1 == m_blocks.size())
            {
                for (const auto& level : batchByHeight)
                {
                    BuildTogether(level.second);
                }
                batchByHeight.clear();
                batchFlops = 0;
            }
        }
        return std::move(m_factors);
    }

  private:
    using Matrix = typename Dense<Real>::Matrix;

    void BuildTogether(const std::vector<size_t>& indices)
    {
        ParallelFor(indices.size(), [&](size_t i) { Build(indices[i]); });
        for (const size_t index : indices)
        {
            m_doneFlops += m_blocks[index].CountFlops();
            for (const int child : m_blocks[index].children)
            {
                if (child >= 0 && --m_uses[child] == 0)
                {
                    m_scattering[child] = Matrix();
                    m_withinLeaves[child] = PooledMatrix<double>();
                }
            }
        }
        if (m_progress && m_totalFlops > 0)
        {
            m_progress(m_doneFlops / m_totalFlops);
        }
    }

    void Build(size_t index)
    {
        const Block& block = m_blocks[index];
        if (block.fields == 0)
        {
            const auto [a, b] = block.children;
            m_scattering[index] = MergeAboveLeaves(block,
                                                   m_scattering[a],
                                                   m_scattering[block.IsFunnel() ? a : b],
                                                   m_factors[index]);
            return;
        }
        m_withinLeaves[index] = MergeWithinLeaf(block, m_nodes, m_withinLeaves);
        if (block.isLeaf)
        {
            m_scattering[index] = SplitLeaf(block, m_withinLeaves[index], m_factors[index]);
        }
    }

    const std::vector<Block>& m_blocks;
    const NodeMatrices& m_nodes;
    const ProgressCallback& m_progress;
    double m_totalFlops;
    double m_doneFlops{0};
    std::vector<int> m_uses;
    std::vector<Matrix> m_scattering;
    std::vector<PooledMatrix<double>> m_withinLeaves;
    Factors<Real> m_factors;
};

} // namespace

template <typename Real>
PooledMatrix<Real>
MergeAboveLeaves(const Block& block,
                 const PooledMatrix<Real>& a,
                 const PooledMatrix<Real>& b,
                 BlockFactors<Real>& factors)
{
    if (block.IsFunnel())
    {
        return Funnel<Real>::Narrow(block, a);
    }
    factors.junction = Junction<Real>(block, a, b);
    return factors.junction.Merge(block, a, b);
}

PooledMatrix<double>
MergeWithinLeaf(const Block& block,
                const NodeMatrices& nodes,
                const std::vector<PooledMatrix<double>>& byBlock)
{
    if (block.IsCell())
    {
        return nodes.at(block.kind)(block.order, block.order);
    }
    const PooledMatrix<double>& a = byBlock[block.children[0]];
    const PooledMatrix<double>& b = byBlock[block.children[1]];
    return Junction<double>(block, a, b).Merge(block, a, b);
}

template <typename Real>
PooledMatrix<Real>
SplitLeaf(const Block& leaf, const PooledMatrix<double>& exact, BlockFactors<Real>& factors)
{
    const PooledMatrix<Real> rounded = exact.cast<std::complex<Real>>();
    factors.downward = rounded.topRightCorner(leaf.ports, leaf.fields);
    factors.local = rounded.bottomRightCorner(leaf.fields, leaf.fields);
    return rounded.topLeftCorner(leaf.ports, leaf.ports);
}

template <typename Real>
Factors<Real>
Preprocess(const TreeShape& shape, const NodeMatrices& nodes, const ProgressCallback& progress)
{
    return Preprocessor<Real>(shape, nodes, progress).Run();
}

template PooledMatrix<float> MergeAboveLeaves(const Block&,
                                              const PooledMatrix<float>&,
                                              const PooledMatrix<float>&,
                                              BlockFactors<float>&);
template PooledMatrix<float> SplitLeaf(const Block&,
                                       const PooledMatrix<double>&,
                                       BlockFactors<float>&);
template Factors<float> Preprocess(const TreeShape&, const NodeMatrices&, const ProgressCallback&);
template Factors<double> Preprocess(const TreeShape&, const NodeMatrices&, const ProgressCallback&);

} // namespace mrfdpf
