#include "tree/junction.h"

#include "base/parallel.h"
#include "tree/algebra/linear-systems.h"

#include <algorithm>

namespace mrfdpf
{
namespace
{

using Eigen::Index;

Index
Count(const std::vector<int>& indices)
{
    return static_cast<Index>(indices.size());
}

/// to = from(rows, columns); with `lowerOnly`, the upper triangle is set to zero
template <typename Real>
void
Gather(typename Dense<Real>::View to,
       const PooledMatrix<Real>& from,
       const std::vector<int>& rows,
       const std::vector<int>& columns,
       bool lowerOnly = false)
{
    constexpr Index PANEL = 128;
    ParallelForStrips(to.cols(), PANEL, [&](Index first, Index count) {
        for (Index column = first; column < first + count; ++column)
        {
            const auto* source = from.col(columns[column]).data();
            auto* target = to.col(column).data();
            const Index top = lowerOnly ? column : 0;
            std::fill_n(target, top, 0);
            for (Index row = top; row < to.rows(); ++row)
            {
                target[row] = source[rows[row]];
            }
        }
    });
}

/// to(:, columns) = from
template <typename Real>
void
ScatterColumns(PooledMatrix<Real>& to,
               const std::vector<int>& columns,
               const typename Dense<Real>::ConstView& from)
{
    for (Index i = 0; i < Count(columns); ++i)
    {
        to.col(columns[i]) = from.col(i);
    }
}

/// to = from(:, columns)
template <typename Real>
void
GatherColumns(typename Dense<Real>::View to,
              const PooledMatrix<Real>& from,
              const std::vector<int>& columns)
{
    for (Index i = 0; i < Count(columns); ++i)
    {
        to.col(i) = from.col(columns[i]);
    }
}

} // namespace

template <typename Real>
Junction<Real>::Junction(const Block& block, const Matrix& a, const Matrix& b)
{
    const Index cut = Count(block.joined[0]);
    Sides echo;
    for (const int side : {0, 1})
    {
        const Matrix& child = side == 0 ? a : b;
        Matrix leak(Count(block.outer[side]), cut);
        Gather(leak, child, block.outer[side], block.joined[side]);
        m_leak[side] = std::move(leak);
        echo[side] = Matrix(cut, cut);
        Gather(echo[side], child, block.joined[side], block.joined[side]);
    }
    Matrix across(cut, cut);
    Dense<Real>::Multiply(across, echo[0], echo[1], Op::PLAIN, 0, -1);
    across.diagonal().array() += Real{1};
    Dense<Real>::InvertRoundTrip(across);
    const auto keepSymmetric = [&](int side, Matrix back) {
        Dense<Real>::MirrorLower(back);
        m_back[side] = std::move(back);
        echo[1 - side] = Matrix();
    };
    keepSymmetric(0, Dense<Real>::Product(echo[1], across));
    Matrix back = PlainMatrix<Real>::Zero(cut, cut);
    Dense<Real>::AddToLower(back, across, echo[0]);
    keepSymmetric(1, std::move(back));
    m_across = std::move(across);
}

template <typename Real>
typename Junction<Real>::Matrix
Junction<Real>::Merge(const Block& block, const Matrix& a, const Matrix& b) const
{
    using Algebra = Dense<Real>;
    const Index portsA = m_leak[0].rows();
    const Index portsB = m_leak[1].rows();
    Matrix merged(portsA + portsB, portsA + portsB);
    auto aa = merged.topLeftCorner(portsA, portsA);
    auto bb = merged.bottomRightCorner(portsB, portsB);
    Gather(aa, a, block.outer[0], block.outer[0], true);
    Gather(bb, b, block.outer[1], block.outer[1], true);
    Algebra::AddToLower(aa, Algebra::Product(m_leak[0], m_back[0]), m_leak[0]);
    Algebra::AddToLower(bb, Algebra::Product(m_leak[1], m_back[1]), m_leak[1]);
    const auto ba = merged.bottomLeftCorner(portsB, portsA);
    if (portsB <= portsA)
    {
        Algebra::Multiply(ba, Algebra::Product(m_leak[1], m_across), m_leak[0], Op::TRANSPOSED);
    }
    else
    {
        Algebra::Multiply(ba,
                          m_leak[1],
                          Algebra::Product(m_leak[0], m_across, Op::TRANSPOSED),
                          Op::TRANSPOSED);
    }
    Algebra::MirrorLower(merged);
    if (block.order.empty())
    {
        return merged;
    }
    Matrix ordered(merged.rows(), merged.cols());
    Gather(ordered, merged, block.order, block.order);
    return ordered;
}

template <typename Real>
typename Junction<Real>::Sides
Junction<Real>::Settle(const Sides& arriving) const
{
    Sides settled;
    const auto add = [](Matrix& sum, const Matrix& flows, const Matrix& matrix, Op op) {
        const Real keep = sum.size() == 0 ? 0 : 1;
        if (keep == 0)
        {
            sum = Matrix(flows.rows(), flows.cols());
        }
        Dense<Real>::Multiply(sum, flows, matrix, op, keep);
    };
    for (const int side : {0, 1})
    {
        if (arriving[side].size() > 0)
        {
            add(settled[side], arriving[side], m_back[side], Op::PLAIN);
            add(settled[1 - side],
                arriving[side],
                m_across,
                side == 0 ? Op::TRANSPOSED : Op::PLAIN);
        }
    }
    return settled;
}

template <typename Real>
typename Junction<Real>::Sides
Junction<Real>::TakeJoined(const Block& block, const Sides& outward)
{
    Sides arriving;
    for (const int side : {0, 1})
    {
        if (outward[side].size() > 0)
        {
            arriving[side] = Matrix(outward[side].rows(), Count(block.joined[side]));
            GatherColumns(arriving[side], outward[side], block.joined[side]);
        }
    }
    return arriving;
}

template <typename Real>
typename Junction<Real>::Matrix
Junction<Real>::Raise(const Block& block, const Sides& outward, const Sides& settled) const
{
    Matrix raised(settled[0].rows(), block.ports);
    for (const int side : {0, 1})
    {
        auto part = raised.middleCols(side * m_leak[0].rows(), m_leak[side].rows());
        const bool hasSource = outward[side].size() > 0;
        if (hasSource)
        {
            GatherColumns(part, outward[side], block.outer[side]);
        }
        Dense<Real>::Multiply(part, settled[side], m_leak[side], Op::TRANSPOSED, hasSource ? 1 : 0);
    }
    return raised;
}

template <typename Real>
typename Junction<Real>::Sides
Junction<Real>::Lower(const Block& block, const Matrix& inward, const Sides& settled) const
{
    const auto outerPart = [&](int side) {
        return inward.middleCols(side * m_leak[0].rows(), m_leak[side].rows());
    };
    Sides entering = inward.cols() == 0 && settled[0].size() > 0
                         ? settled
                         : Settle({Dense<Real>::Product(outerPart(0), m_leak[0]),
                                   Dense<Real>::Product(outerPart(1), m_leak[1])});
    Sides children;
    for (const int side : {0, 1})
    {
        if (inward.cols() > 0 && settled[side].size() > 0)
        {
            entering[side] += settled[side];
        }
        children[side] =
            Matrix(inward.rows(), Count(block.outer[side]) + Count(block.joined[side]));
        ScatterColumns(children[side], block.outer[side], outerPart(side));
        ScatterColumns(children[side], block.joined[side], entering[side]);
    }
    return children;
}

template <typename Real>
Junction<Real>
Junction<Real>::Borrow(const Block& block) const
{
    std::vector<const Matrix*> own;
    ForEachMatrix([&](const Matrix& matrix) { own.push_back(&matrix); });
    auto next = own.begin();
    return Junction(block,
                    [&](size_t /* rows */, size_t /* columns */) { return (*next++)->Borrow(); });
}

template <typename Real>
Junction<Real>
Junction<Real>::Update(const Block& block,
                       const std::array<Change, 2>& changes,
                       Change& merged) const
{
    using Algebra = Dense<Real>;
    // The changes' rows pass the cut as the outward flows of so many sources would.
    const Index rank = changes[0].rows.rows() + changes[1].rows.rows();
    Junction updated;
    Matrix core = PlainMatrix<Real>::Zero(rank, rank);
    Sides outward;
    Index first = 0;
    for (const int side : {0, 1})
    {
        const auto& [rows, own] = changes[side];
        updated.m_leak[side] = m_leak[side].Borrow();
        if (rows.rows() == 0)
        {
            continue;
        }
        outward[side] = PlainMatrix<Real>::Zero(rank, rows.cols());
        outward[side].middleRows(first, rows.rows()) = rows;
        core.block(first, first, own.rows(), own.cols()) = own;
        first += rows.rows();
        Matrix outer(rows.rows(), Count(block.outer[side]));
        Matrix joined(rows.rows(), Count(block.joined[side]));
        GatherColumns(outer, rows, block.outer[side]);
        GatherColumns(joined, rows, block.joined[side]);
        updated.m_leak[side] = m_leak[side];
        if (outer.size() > 0)
        {
            Algebra::Multiply(updated.m_leak[side],
                              Matrix(outer.transpose()),
                              Algebra::Product(own, joined),
                              Op::PLAIN,
                              1);
        }
    }
    const Sides arriving = TakeJoined(block, outward);
    const Sides settled = Settle(arriving);
    Matrix echo = PlainMatrix<Real>::Zero(rank, rank);
    for (int side = 0; side < 2; ++side)
    {
        if (arriving[side].size() > 0)
        {
            Algebra::Multiply(echo, settled[side], arriving[side], Op::TRANSPOSED, 1);
        }
    }
    Eigen::MatrixXcd roundTrip = -Algebra::Product(core, echo).template cast<Complex>();
    roundTrip.diagonal().array() += 1;
    merged.core =
        SolveSquare(roundTrip, core.template cast<Complex>()).template cast<std::complex<Real>>();
    Algebra::MirrorLower(merged.core);
    merged.rows = Raise(block, outward, settled);

    Sides columns;
    Sides weighed;
    for (const int side : {0, 1})
    {
        columns[side] = settled[side].transpose();
        weighed[side] = Algebra::Product(columns[side], merged.core);
        updated.m_back[side] = m_back[side];
        Algebra::AddToLower(updated.m_back[side], weighed[side], columns[side]);
        Algebra::MirrorLower(updated.m_back[side]);
    }
    updated.m_across = m_across;
    Algebra::Multiply(updated.m_across, weighed[1], columns[0], Op::TRANSPOSED, 1);
    return updated;
}

template class Junction<float>;
template class Junction<double>;

} // namespace mrfdpf
