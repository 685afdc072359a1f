#include "tree/junction.h"

#include "tree/parallel.h"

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
    ParallelForPanels(to.cols(), PANEL, [&](Index first, Index count) {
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
    for (const int side : {0, 1})
    {
        const Matrix& child = side == 0 ? a : b;
        m_leak[side] = Matrix(Count(block.outer[side]), cut);
        m_echo[side] = Matrix(cut, cut);
        Gather(m_leak[side], child, block.outer[side], block.joined[side]);
        Gather(m_echo[side], child, block.joined[side], block.joined[side]);
    }
    m_roundTrips = Matrix(cut, cut);
    Dense<Real>::Multiply(m_roundTrips, m_echo[0], m_echo[1], Op::PLAIN, 0, -1);
    m_roundTrips.diagonal().array() += Real{1};
    Dense<Real>::InvertRoundTrip(m_roundTrips);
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
    {
        const Matrix fromAIntoA =
            Algebra::Product(Algebra::Product(m_leak[0], m_echo[1]), m_roundTrips);
        Algebra::AddToLower(aa, fromAIntoA, m_leak[0]);
    }
    const Matrix fromBIntoA = Algebra::Product(m_leak[1], m_roundTrips);
    Algebra::Multiply(merged.bottomLeftCorner(portsB, portsA),
                      fromBIntoA,
                      m_leak[0],
                      Op::TRANSPOSED);
    Algebra::AddToLower(bb, Algebra::Product(fromBIntoA, m_echo[0]), m_leak[1]);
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
    const auto addEcho = [this](Matrix direct, const Matrix& incident, int side) {
        if (incident.size() == 0)
        {
            return direct;
        }
        const Real keep = direct.size() == 0 ? 0 : 1;
        if (keep == 0)
        {
            direct = Matrix(incident.rows(), incident.cols());
        }
        Dense<Real>::Multiply(direct, incident, m_echo[side], Op::PLAIN, keep);
        return direct;
    };
    Sides settled;
    settled[0] = Dense<Real>::Product(addEcho(arriving[1], arriving[0], 1), m_roundTrips);
    settled[1] = addEcho(arriving[0], settled[0], 0);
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
        children[side] = Matrix(inward.rows(), m_leak[side].rows() + m_leak[side].cols());
        ScatterColumns(children[side], block.outer[side], outerPart(side));
        ScatterColumns(children[side], block.joined[side], entering[side]);
    }
    return children;
}

template class Junction<float>;
template class Junction<double>;

} // namespace mrfdpf
