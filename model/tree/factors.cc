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
        if (block.fields > 0)
        {
            BuildWithinLeaf(index);
            return;
        }
        const Matrix& a = m_scattering[block.children[0]];
        if (block.IsFunnel())
        {
            m_scattering[index] = Funnel<Real>::Narrow(block, a);
            return;
        }
        const Matrix& b = m_scattering[block.children[1]];
        m_factors[index].junction = Junction<Real>(block, a, b);
        m_scattering[index] = m_factors[index].junction.Merge(block, a, b);
    }

    /// Always in double: rounding each cell would add up to a false loss in resonant rooms.
    void BuildWithinLeaf(size_t index)
    {
        const Block& block = m_blocks[index];
        PooledMatrix<double>& exact = m_withinLeaves[index];
        if (block.IsCell())
        {
            exact = m_nodes.at(block.kind)(block.order, block.order);
        }
        else
        {
            const PooledMatrix<double>& a = m_withinLeaves[block.children[0]];
            const PooledMatrix<double>& b = m_withinLeaves[block.children[1]];
            exact = Junction<double>(block, a, b).Merge(block, a, b);
        }
        if (block.isLeaf)
        {
            const auto rounded = exact.cast<std::complex<Real>>();
            m_scattering[index] = rounded.topLeftCorner(block.ports, block.ports);
            m_factors[index].downward = rounded.topRightCorner(block.ports, block.fields);
            m_factors[index].local = rounded.bottomRightCorner(block.fields, block.fields);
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
Factors<Real>
Preprocess(const TreeShape& shape, const NodeMatrices& nodes, const ProgressCallback& progress)
{
    return Preprocessor<Real>(shape, nodes, progress).Run();
}

template Factors<float> Preprocess(const TreeShape&, const NodeMatrices&, const ProgressCallback&);
template Factors<double> Preprocess(const TreeShape&, const NodeMatrices&, const ProgressCallback&);

} // namespace mrfdpf
