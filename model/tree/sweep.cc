#include "tree/sweep.h"

#include "base/parallel.h"
#include "tree/funnel.h"

#include <stdexcept>

namespace mrfdpf
{
namespace
{

using Eigen::Index;

template <typename Real>
class Sweeper
{
  public:
    Sweeper(const TreeShape& shape, const Factors<Real>& factors)
        : m_shape(shape),
          m_factors(factors),
          m_stacks(factors.size()),
          m_levels(shape.GetBlocks().back().height + 1)
    {
        m_stacks.back().origins.push_back({0, 0, 0});
        for (int index = static_cast<int>(m_stacks.size()) - 1; index >= 0; --index)
        {
            if (!m_stacks[index].origins.empty())
            {
                m_levels[shape.GetBlocks()[index].height].push_back(index);
                PlaceChildren(index);
            }
        }
    }

    Eigen::VectorXcd Run(const Eigen::VectorXcd& sources)
    {
        for (const std::vector<int>& level : m_levels)
        {
            ParallelFor(level.size(), [&](size_t i) { Raise(level[i], sources); });
        }
        Eigen::VectorXcd field(sources.size());
        for (auto level = m_levels.rbegin(); level != m_levels.rend(); ++level)
        {
            ParallelFor(level->size(), [&](size_t i) { Lower((*level)[i], field); });
        }
        return field;
    }

  private:
    using Matrix = typename Dense<Real>::Matrix;
    using Sides = typename Junction<Real>::Sides;

    /// All placements of one block, a row each.
    struct Stack
    {
        std::vector<Index3> origins;
        std::array<Index, 2> firstChildRow{};
        Matrix flows; ///< Outward on the way up, inward on the way down
        Sides settled;

        Index CountRows() const
        {
            return static_cast<Index>(origins.size());
        }
    };

    void PlaceChildren(int index)
    {
        const Block& block = m_shape.GetBlocks()[index];
        Stack& stack = m_stacks[index];
        for (int side = 0; side < (block.IsFunnel() ? 1 : 2) && !block.isLeaf; ++side)
        {
            Stack& child = m_stacks[block.children[side]];
            stack.firstChildRow[side] = child.CountRows();
            for (const Index3& origin : stack.origins)
            {
                child.origins.push_back(
                    m_shape.GetChild({index, {origin, block.size}}, side).box.origin);
            }
        }
    }

    auto GetChildFlows(int index, int side)
    {
        const Stack& stack = m_stacks[index];
        return m_stacks[m_shape.GetBlocks()[index].children[side]].flows.middleRows(
            stack.firstChildRow[side],
            stack.CountRows());
    }

    /// Calls visit(row, column, index in the whole lattice) for each field of a leaf's stack.
    template <typename Visit>
    void ForEachField(int index, const Visit& visit) const
    {
        constexpr Index ROWS_PER_TASK = 256;
        const Box whole = m_shape.GetRoot().box;
        const Index perCell = m_shape.GetFieldsPerCell();
        std::vector<Index> offsets;
        Box{{0, 0, 0}, m_shape.GetBlocks()[index].size}.ForEachCell([&](const Index3& cell) {
            for (Index field = 0; field < perCell; ++field)
            {
                offsets.push_back(static_cast<Index>(whole.IndexOf(cell)) * perCell + field);
            }
        });
        const Stack& stack = m_stacks[index];
        ParallelFor((stack.CountRows() + ROWS_PER_TASK - 1) / ROWS_PER_TASK, [&](size_t task) {
            const Index first = static_cast<Index>(task) * ROWS_PER_TASK;
            for (Index row = first; row < std::min(first + ROWS_PER_TASK, stack.CountRows()); ++row)
            {
                const Index base = static_cast<Index>(whole.IndexOf(stack.origins[row])) * perCell;
                for (Index column = 0; column < static_cast<Index>(offsets.size()); ++column)
                {
                    visit(row, column, base + offsets[column]);
                }
            }
        });
    }

    void Raise(int index, const Eigen::VectorXcd& sources)
    {
        const Block& block = m_shape.GetBlocks()[index];
        const BlockFactors<Real>& factors = m_factors[index];
        Stack& stack = m_stacks[index];
        if (block.isLeaf)
        {
            Matrix driven(stack.CountRows(), block.fields);
            ForEachField(index, [&](Index row, Index column, Index at) {
                driven(row, column) = static_cast<std::complex<Real>>(sources[at]);
            });
            stack.settled[0] = Dense<Real>::Product(driven, factors.local);
            stack.flows = Dense<Real>::Product(driven, factors.downward, Op::TRANSPOSED);
            return;
        }
        if (block.IsFunnel())
        {
            stack.flows = Funnel<Real>::Raise(block, GetChildFlows(index, 0));
            return;
        }
        const Sides outward{GetChildFlows(index, 0), GetChildFlows(index, 1)};
        stack.settled = factors.junction.Settle(Junction<Real>::TakeJoined(block, outward));
        stack.flows = factors.junction.Raise(block, outward, stack.settled);
    }

    void Lower(int index, Eigen::VectorXcd& field)
    {
        const Block& block = m_shape.GetBlocks()[index];
        const BlockFactors<Real>& factors = m_factors[index];
        Stack& stack = m_stacks[index];
        if (block.isLeaf)
        {
            Matrix& total = stack.settled[0];
            Dense<Real>::Multiply(total, stack.flows, factors.downward, Op::PLAIN, 1);
            ForEachField(index, [&](Index row, Index column, Index at) {
                field[at] = total(row, column);
            });
            return;
        }
        if (block.IsFunnel())
        {
            GetChildFlows(index, 0) = Funnel<Real>::Lower(block, stack.flows);
            return;
        }
        const Sides children = factors.junction.Lower(block, stack.flows, stack.settled);
        GetChildFlows(index, 0) = children[0];
        GetChildFlows(index, 1) = children[1];
    }

    const TreeShape& m_shape;
    const Factors<Real>& m_factors;
    std::vector<Stack> m_stacks;
    std::vector<std::vector<int>> m_levels; ///< Placed blocks, by height
};

} // namespace

template <typename Real>
Eigen::VectorXcd
Sweep(const TreeShape& shape, const Factors<Real>& factors, const Eigen::VectorXcd& sources)
{
    if (static_cast<size_t>(sources.size()) !=
        shape.GetRoot().box.CountCells() * shape.GetFieldsPerCell())
    {
        throw std::invalid_argument("a sweep needs one source for each field of each cell");
    }
    return Sweeper<Real>(shape, factors).Run(sources);
}

template Eigen::VectorXcd Sweep(const TreeShape&, const Factors<float>&, const Eigen::VectorXcd&);
template Eigen::VectorXcd Sweep(const TreeShape&, const Factors<double>&, const Eigen::VectorXcd&);

} // namespace mrfdpf
