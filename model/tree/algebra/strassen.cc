#include "tree/algebra/strassen.h"

#include "base/parallel.h"

#include <array>

namespace mrfdpf
{
namespace
{

using Eigen::Index;

/// One or two quarters of a matrix, numbered by rows, and the sign of the second.
struct Quarters
{
    int first;
    int second{0};
    int sign{0};
};

struct Step
{
    Quarters a;
    Quarters b;
    Quarters c;
};

constexpr std::array<Step, 7> STEPS{{{{0, 3, 1}, {0, 3, 1}, {0, 3, 1}},
                                     {{2, 3, 1}, {0}, {2, 3, -1}},
                                     {{0}, {1, 3, -1}, {1, 3, 1}},
                                     {{3}, {2, 0, -1}, {0, 2, 1}},
                                     {{0, 1, 1}, {3}, {1, 0, -1}},
                                     {{2, 0, -1}, {0, 1, 1}, {3}},
                                     {{1, 3, -1}, {2, 3, 1}, {0}}}};

template <typename Whole>
auto
GetQuarter(Whole& whole, int quarter, Op op = Op::PLAIN)
{
    const Index rows = whole.rows() / 2;
    const Index columns = whole.cols() / 2;
    const int down = op == Op::PLAIN ? quarter / 2 : quarter % 2;
    const int right = op == Op::PLAIN ? quarter % 2 : quarter / 2;
    return whole.block(down * rows, right * columns, rows, columns);
}

template <typename Body>
void
ForEachColumn(Index columns, const Body& body)
{
    constexpr Index STRIP = 64;
    ParallelForStrips(columns, STRIP, [&](Index first, Index count) {
        for (Index column = first; column < first + count; ++column)
        {
            body(column);
        }
    });
}

/// @return the quarter itself, or the sum of the two in `scratch`
template <typename Real>
typename Dense<Real>::ConstView
Combine(const typename Dense<Real>::ConstView& whole,
        const Quarters& parts,
        Op op,
        PooledMatrix<Real>& scratch)
{
    const auto first = GetQuarter(whole, parts.first, op);
    if (parts.sign == 0)
    {
        return first;
    }
    const auto second = GetQuarter(whole, parts.second, op);
    ForEachColumn(scratch.cols(), [&](Index column) {
        scratch.col(column) =
            first.col(column) + static_cast<Real>(parts.sign) * second.col(column);
    });
    return scratch;
}

} // namespace

template <typename Real>
void
MultiplyByStrassen(typename Dense<Real>::View c,
                   const typename Dense<Real>::ConstView& a,
                   const typename Dense<Real>::ConstView& b,
                   Op op,
                   Real keep,
                   Real scale)
{
    using Algebra = Dense<Real>;
    const auto partOfB = [&](Index row, Index column, Index rows, Index columns) {
        return op == Op::PLAIN ? b.block(row, column, rows, columns)
                               : b.block(column, row, columns, rows);
    };
    // An odd size leaves a last row, column or term to the plain product.
    const Index rows = c.rows() / 2 * 2;
    const Index columns = c.cols() / 2 * 2;
    const Index terms = a.cols() / 2 * 2;
    Algebra::Multiply(c.bottomRows(c.rows() - rows),
                      a.bottomRows(c.rows() - rows),
                      b,
                      op,
                      keep,
                      scale);
    Algebra::Multiply(c.topRightCorner(rows, c.cols() - columns),
                      a.topRows(rows),
                      partOfB(0, columns, a.cols(), c.cols() - columns),
                      op,
                      keep,
                      scale);
    if (terms < a.cols() || keep != 1)
    {
        Algebra::Multiply(c.topLeftCorner(rows, columns),
                          a.topRightCorner(rows, a.cols() - terms),
                          partOfB(terms, 0, a.cols() - terms, columns),
                          op,
                          keep,
                          scale);
    }
    PooledMatrix<Real> sumOfA(a.rows() / 2, a.cols() / 2);
    PooledMatrix<Real> sumOfB(b.rows() / 2, b.cols() / 2);
    PooledMatrix<Real> product(c.rows() / 2, c.cols() / 2);
    for (const Step& step : STEPS)
    {
        const auto sign = static_cast<Real>(step.c.sign);
        const bool isShared = sign != 0;
        auto first = GetQuarter(c, step.c.first);
        auto second = GetQuarter(c, step.c.second);
        Algebra::Multiply(isShared ? typename Algebra::View(product)
                                   : typename Algebra::View(first),
                          Combine(a, step.a, Op::PLAIN, sumOfA),
                          Combine(b, step.b, op, sumOfB),
                          op,
                          isShared ? 0 : 1,
                          scale);
        ForEachColumn(isShared ? product.cols() : 0, [&](Index column) {
            first.col(column) += product.col(column);
            second.col(column) += sign * product.col(column);
        });
    }
}

template void MultiplyByStrassen<float>(Dense<float>::View,
                                        const Dense<float>::ConstView&,
                                        const Dense<float>::ConstView&,
                                        Op,
                                        float,
                                        float);
template void MultiplyByStrassen<double>(Dense<double>::View,
                                         const Dense<double>::ConstView&,
                                         const Dense<double>::ConstView&,
                                         Op,
                                         double,
                                         double);

} // namespace mrfdpf
