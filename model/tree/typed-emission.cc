#include "tree/typed-emission.h"

#include "base/parallel.h"
#include "tree/funnel.h"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace mrfdpf
{

using Eigen::Index;

template <typename Real>
TypedEmission<Real>::TypedEmission(const TreeShape& shape,
                                   const Factors<Real>& factors,
                                   const std::vector<Source>& sources,
                                   int threads)
    : m_threads(threads),
      m_allRows(sources.size())
{
    std::iota(m_allRows.begin(), m_allRows.end(), 0);
    const Placement root = shape.GetRoot();
    Taps taps;
    for (const Index row : m_allRows)
    {
        for (const Tap& tap : sources[row])
        {
            if (!root.box.Contains(tap.cell) || tap.field >= shape.GetFieldsPerCell())
            {
                throw std::out_of_range("a source lies outside the lattice");
            }
            taps.emplace_back(row, &tap);
        }
    }
    RunNumerics(threads, [&] { m_traces = Raise(shape, factors, root, taps).traces; });
}

template <typename Real>
typename TypedEmission<Real>::Matrix
TypedEmission<Real>::Widen(Matrix matrix, const Rows& has, const Rows& wanted)
{
    if (has.size() == wanted.size() || matrix.size() == 0)
    {
        return matrix;
    }
    Rows places(has.size());
    std::transform(has.begin(), has.end(), places.begin(), [&](Index row) {
        return std::lower_bound(wanted.begin(), wanted.end(), row) - wanted.begin();
    });
    Matrix wide = PlainMatrix<Real>::Zero(static_cast<Index>(wanted.size()), matrix.cols());
    for (Index column = 0; column < matrix.cols(); ++column)
    {
        for (Index row = 0; row < matrix.rows(); ++row)
        {
            wide(places[row], column) = matrix(row, column);
        }
    }
    return wide;
}

template <typename Real>
typename TypedEmission<Real>::Raised
TypedEmission<Real>::RaiseLeaf(const TreeShape& shape,
                               const BlockFactors<Real>& factors,
                               const Placement& placement,
                               const Taps& taps)
{
    Raised raised;
    for (const auto& entry : taps)
    {
        raised.rows.push_back(entry.first);
    }
    raised.rows.erase(std::unique(raised.rows.begin(), raised.rows.end()), raised.rows.end());
    Matrix driven =
        PlainMatrix<Real>::Zero(static_cast<Index>(raised.rows.size()), factors.local.rows());
    Index row = 0;
    for (const auto& [source, tap] : taps)
    {
        row += raised.rows[row] == source ? 0 : 1;
        const auto cell = static_cast<Index>(placement.box.IndexOf(tap->cell));
        driven(row, cell * shape.GetFieldsPerCell() + tap->field) +=
            static_cast<std::complex<Real>>(tap->weight);
    }
    raised.outward = Dense<Real>::Product(driven, factors.downward, Op::TRANSPOSED);
    Trace& trace = raised.traces[placement.path];
    trace.rows = trace.arrivingRows[0] = raised.rows;
    trace.settled[0] = Dense<Real>::Product(driven, factors.local);
    trace.arriving[0] = std::move(driven);
    return raised;
}

template <typename Real>
typename TypedEmission<Real>::Raised
TypedEmission<Real>::Raise(const TreeShape& shape,
                           const Factors<Real>& factors,
                           const Placement& placement,
                           const Taps& taps)
{
    if (taps.empty())
    {
        return {};
    }
    const Block& block = shape.GetBlock(placement);
    if (block.isLeaf)
    {
        return RaiseLeaf(shape, factors[placement.block], placement, taps);
    }
    if (block.IsFunnel())
    {
        Raised raised = Raise(shape, factors, shape.GetChild(placement, 0), taps);
        raised.outward = Funnel<Real>::Raise(block, raised.outward);
        return raised;
    }
    const std::array children{shape.GetChild(placement, 0), shape.GetChild(placement, 1)};
    std::array<Taps, 2> inside;
    for (const auto& entry : taps)
    {
        inside[children[0].box.Contains(entry.second->cell) ? 0 : 1].push_back(entry);
    }
    std::array<Raised, 2> parts;
    ForBothSides(
        placement.box.CountCells(),
        !inside[0].empty() && !inside[1].empty(),
        [&](int side) { parts[side] = Raise(shape, factors, children[side], inside[side]); });

    Raised raised;
    std::set_union(parts[0].rows.begin(),
                   parts[0].rows.end(),
                   parts[1].rows.begin(),
                   parts[1].rows.end(),
                   std::back_inserter(raised.rows));
    Trace& trace = raised.traces[placement.path];
    Sides outward{std::move(parts[0].outward), std::move(parts[1].outward)};
    trace.arriving = Junction<Real>::TakeJoined(block, outward);
    const Junction<Real>& junction = factors[placement.block].junction;
    for (const int side : {0, 1})
    {
        Sides alone;
        alone[side] = trace.arriving[side];
        Sides settled = junction.Settle(alone);
        for (int into = 0; into < 2 && settled[into].size() > 0; ++into)
        {
            Matrix wide = Widen(std::move(settled[into]), parts[side].rows, raised.rows);
            if (trace.settled[into].size() > 0)
            {
                wide += trace.settled[into];
            }
            trace.settled[into] = std::move(wide);
        }
        outward[side] = Widen(std::move(outward[side]), parts[side].rows, raised.rows);
        trace.arrivingRows[side] = std::move(parts[side].rows);
        raised.traces.merge(parts[side].traces);
    }
    trace.rows = raised.rows;
    raised.outward = junction.Raise(block, outward, trace.settled);
    return raised;
}

template <typename Real>
Eigen::MatrixXcd
TypedEmission<Real>::Couple(const Emission& other) const
{
    const auto& reader = dynamic_cast<const TypedEmission&>(other);
    Eigen::MatrixXcd sum = Eigen::MatrixXcd::Zero(CountSources(), reader.CountSources());
    const auto add = [&sum](const Trace& own, const Trace& read, int side) {
        const Matrix& settled = own.settled[side];
        const Matrix& arriving = read.arriving[side];
        if (arriving.size() > 0)
        {
            sum(own.rows, read.arrivingRows[side]) +=
                Dense<Real>::Product(settled, arriving, Op::TRANSPOSED).template cast<Complex>();
        }
    };
    RunNumerics(m_threads, [&] {
        for (const auto& [path, trace] : m_traces)
        {
            const auto shared = reader.m_traces.find(path);
            for (int side = 0; side < 2 && shared != reader.m_traces.end(); ++side)
            {
                add(trace, shared->second, side);
            }
        }
    });
    return sum;
}

template <typename Real>
typename TypedEmission<Real>::Sides
TypedEmission<Real>::GetSettled(uint64_t path) const
{
    const auto found = m_traces.find(path);
    if (found == m_traces.end())
    {
        return {};
    }
    const Trace& trace = found->second;
    return {Widen(trace.settled[0], trace.rows, m_allRows),
            Widen(trace.settled[1], trace.rows, m_allRows)};
}

template <typename Real>
size_t
TypedEmission<Real>::CountBytes() const
{
    size_t numbers = 0;
    for (const auto& [path, trace] : m_traces)
    {
        for (const int side : {0, 1})
        {
            numbers += trace.arriving[side].size() + trace.settled[side].size();
        }
    }
    return numbers * sizeof(std::complex<Real>) + m_traces.size() * 3 * sizeof(Trace);
}

template class TypedEmission<float>;
template class TypedEmission<double>;

} // namespace mrfdpf
