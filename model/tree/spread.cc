#include "tree/spread.h"

#include "tree/funnel.h"

namespace mrfdpf
{
namespace
{

using Eigen::Index;

template <typename Real>
class Spreader
{
  public:
    using Matrix = PooledMatrix<Real>;
    using Sides = typename Junction<Real>::Sides;

    Spreader(const TreeShape& shape,
             const Factors<Real>& factors,
             const Placement& top,
             const Box& box)
        : m_shape(shape),
          m_factors(factors),
          m_box(box)
    {
        m_stacks[top.block].placements.push_back(top);
        for (const auto& [index, stack] : m_stacks)
        {
            for (const Placement& placement : stack.placements)
            {
                ForEachChild(placement, [&](int /* side */, const Placement& child) {
                    m_stacks[child.block].placements.push_back(child);
                });
            }
        }
    }

    void Run(const Matrix& inward, const TypedEmission<Real>& emission, Eigen::MatrixXcd& field)
    {
        const Index sources = inward.rows();
        m_stacks.begin()->second.inward = inward;
        for (auto& [index, stack] : m_stacks)
        {
            const Block& block = m_shape.GetBlocks()[index];
            const Sides lowered = Lower(index, stack.inward, StackSettled(stack, emission));
            stack.inward = Matrix();
            Index row = 0;
            for (const Placement& placement : stack.placements)
            {
                if (block.isLeaf)
                {
                    CopyLeaf(placement.box, lowered[0].middleRows(row, sources), field);
                }
                ForEachChild(placement, [&](int side, const Placement& child) {
                    m_stacks[child.block].Push(lowered[side].middleRows(row, sources));
                });
                row += sources;
            }
        }
    }

  private:
    struct Stack
    {
        std::vector<Placement> placements;
        Matrix inward; ///< Each placement's rows in turn
        Index filled{0};

        void Push(const typename Dense<Real>::ConstView& flows)
        {
            if (filled == 0)
            {
                inward = Matrix(flows.rows() * static_cast<Index>(placements.size()), flows.cols());
            }
            inward.middleRows(filled, flows.rows()) = flows;
            filled += flows.rows();
        }
    };

    template <typename Visit>
    void ForEachChild(const Placement& placement, const Visit& visit) const
    {
        const Block& block = m_shape.GetBlock(placement);
        for (int side = 0; side < 2 && !block.isLeaf && block.children[side] >= 0; ++side)
        {
            const Placement child = m_shape.GetChild(placement, side);
            if (child.box.Overlaps(m_box))
            {
                visit(side, child);
            }
        }
    }

    static Sides StackSettled(const Stack& stack, const TypedEmission<Real>& emission)
    {
        Sides stacked;
        for (size_t i = 0; i < stack.placements.size(); ++i)
        {
            const Sides settled = emission.GetSettled(stack.placements[i].path);
            for (int side = 0; side < 2 && settled[side].size() > 0; ++side)
            {
                if (stacked[side].size() == 0)
                {
                    stacked[side] =
                        PlainMatrix<Real>::Zero(stack.inward.rows(), settled[side].cols());
                }
                stacked[side].middleRows(i * settled[side].rows(), settled[side].rows()) =
                    settled[side];
            }
        }
        return stacked;
    }

    /// @return the children's inward flows, or a leaf's field as side 0
    Sides Lower(int index, const Matrix& inward, const Sides& settled) const
    {
        const Block& block = m_shape.GetBlocks()[index];
        if (block.IsFunnel())
        {
            return {Funnel<Real>::Lower(block, inward), {}};
        }
        const BlockFactors<Real>& factors = m_factors[index];
        return block.isLeaf ? Sides{factors.FindField(inward, settled[0]), {}}
                            : factors.junction.Lower(block, inward, settled);
    }

    void CopyLeaf(const Box& leaf,
                  const typename Dense<Real>::ConstView& values,
                  Eigen::MatrixXcd& field) const
    {
        const Index perCell = m_shape.GetFieldsPerCell();
        const Box shared = leaf.Intersect(m_box);
        const Index run = shared.size[0] * perCell;
        Box{shared.origin, {1, shared.size[1], shared.size[2]}}.ForEachCell([&](const Index3& at) {
            field.middleCols(static_cast<Index>(m_box.IndexOf(at)) * perCell, run) =
                values.middleCols(static_cast<Index>(leaf.IndexOf(at)) * perCell, run)
                    .template cast<Complex>();
        });
    }

    const TreeShape& m_shape;
    const Factors<Real>& m_factors;
    Box m_box;
    std::map<int, Stack, std::greater<>> m_stacks; ///< By block, and so parents first
};

} // namespace

template <typename Real>
void
Spread(const TreeShape& shape,
       const Factors<Real>& factors,
       const Placement& top,
       const PooledMatrix<Real>& inward,
       const TypedEmission<Real>& emission,
       const Box& box,
       Eigen::MatrixXcd& field)
{
    Spreader<Real>(shape, factors, top, box).Run(inward, emission, field);
}

template void Spread(const TreeShape&,
                     const Factors<float>&,
                     const Placement&,
                     const PooledMatrix<float>&,
                     const TypedEmission<float>&,
                     const Box&,
                     Eigen::MatrixXcd&);
template void Spread(const TreeShape&,
                     const Factors<double>&,
                     const Placement&,
                     const PooledMatrix<double>&,
                     const TypedEmission<double>&,
                     const Box&,
                     Eigen::MatrixXcd&);

} // namespace mrfdpf
