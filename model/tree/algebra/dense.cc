#include "tree/algebra/dense.h"

#include "base/parallel.h"
#include "tree/algebra/product-kernel.h"
#include "tree/algebra/strassen.h"

#include <algorithm>
#include <cblas.h>
#include <mutex>

// BLAS by its Fortran names. ns-3 links GSL, whose slow cblas_ functions would replace OpenBLAS's.
extern "C"
{
    using Gemm = void(const char*,
                      const char*,
                      const blasint&,
                      const blasint&,
                      const blasint&,
                      const void*,
                      const void*,
                      const blasint&,
                      const void*,
                      const blasint&,
                      const void*,
                      void*,
                      const blasint&);
    using Gemv = void(const char*,
                      const blasint&,
                      const blasint&,
                      const void*,
                      const void*,
                      const blasint&,
                      const void*,
                      const blasint&,
                      const void*,
                      void*,
                      const blasint&);
    Gemm cgemm_, zgemm_; // NOLINT(readability-identifier-naming)
    Gemv cgemv_, zgemv_; // NOLINT(readability-identifier-naming)
}

namespace mrfdpf
{
namespace
{

using Eigen::Index;

/// Products with fewer multiplications than this are not worth a second thread.
constexpr Index PARALLEL_WORK = 1 << 20;

template <typename Real>
struct Blas;

template <>
struct Blas<float>
{
    static constexpr auto GEMM = cgemm_;
    static constexpr auto GEMV = cgemv_;
};

template <>
struct Blas<double>
{
    static constexpr auto GEMM = zgemm_;
    static constexpr auto GEMV = zgemv_;
};

/// OpenBLAS's serial build has no locks: two threads can get one buffer, and wrong products.
bool
IsBlasThreadSafe()
{
    static const bool isSafe = openblas_get_parallel() != OPENBLAS_SEQUENTIAL;
    return isSafe;
}

std::unique_lock<std::mutex>
TakeTurnAtBlas()
{
    static std::mutex mutex;
    return IsBlasThreadSafe() ? std::unique_lock<std::mutex>() : std::unique_lock(mutex);
}

blasint
Integer(Index n)
{
    return static_cast<blasint>(n);
}

template <typename Real>
void
MultiplyRow(typename Dense<Real>::View c,
            const typename Dense<Real>::ConstView& a,
            const typename Dense<Real>::ConstView& b,
            Op op,
            std::complex<Real> keep,
            std::complex<Real> scale)
{
    if (keep == Real{0})
    {
        c.setZero(); // Some gemv kernels multiply what was there, which may be NaN
    }
    // OpenBLAS 0.3.21's gemv reads one element past its vector, where the memory may end.
    thread_local Eigen::Matrix<std::complex<Real>, 1, Eigen::Dynamic> padded;
    if (padded.size() <= a.cols())
    {
        padded.setZero(a.cols() + 1);
    }
    padded.head(a.cols()) = a.row(0);
    Blas<Real>::GEMV(op == Op::PLAIN ? "T" : "N",
                     Integer(b.rows()),
                     Integer(b.cols()),
                     &scale,
                     b.data(),
                     Integer(b.outerStride()),
                     padded.data(),
                     1,
                     &keep,
                     c.data(),
                     Integer(c.outerStride()));
}

/// @param b real or complex
template <typename Real, typename Factor>
void
MultiplyWithKernel(typename Dense<Real>::View c,
                   const typename Dense<Real>::ConstView& a,
                   const Factor& b,
                   Op op,
                   Real keep,
                   Real scale)
{
    constexpr Index PARTS = Eigen::NumTraits<typename Factor::Scalar>::IsComplex ? 2 : 1;
    const Index stride = PARTS * b.outerStride();
    MultiplyInKernel<Real>({reinterpret_cast<Real*>(c.data()),
                            reinterpret_cast<const Real*>(a.data()),
                            reinterpret_cast<const Real*>(b.data()),
                            c.rows(),
                            c.cols(),
                            a.cols(),
                            2 * c.outerStride(),
                            2 * a.outerStride(),
                            op == Op::PLAIN ? PARTS : stride,
                            op == Op::PLAIN ? stride : PARTS,
                            keep,
                            scale,
                            PARTS == 1});
}

template <typename Real>
void
MultiplyWithBlas(typename Dense<Real>::View c,
                 const typename Dense<Real>::ConstView& a,
                 const typename Dense<Real>::ConstView& b,
                 Op op,
                 std::complex<Real> keep,
                 std::complex<Real> scale)
{
    const auto turn = TakeTurnAtBlas();
    if (c.rows() == 1)
    {
        MultiplyRow<Real>(c, a, b, op, keep, scale);
        return;
    }
    Blas<Real>::GEMM("N",
                     op == Op::PLAIN ? "N" : "T",
                     Integer(c.rows()),
                     Integer(c.cols()),
                     Integer(a.cols()),
                     &scale,
                     a.data(),
                     Integer(a.outerStride()),
                     b.data(),
                     Integer(b.outerStride()),
                     &keep,
                     c.data(),
                     Integer(c.outerStride()));
}

/// Calls body(first, count) for an even number of strips, none much wider than `widest`.
template <typename Body>
void
ForEachStrip(Index length, Index widest, const Body& body)
{
    constexpr Index ALIGNMENT = 8;
    const Index wanted = 2 * ((length + 2 * widest - 1) / (2 * widest));
    if (wanted == 0)
    {
        return;
    }
    const Index width = (length + wanted * ALIGNMENT - 1) / (wanted * ALIGNMENT) * ALIGNMENT;
    ParallelForStrips(length, width, body);
}

} // namespace

template <typename Real>
void
Dense<Real>::Multiply(View c, const ConstView& a, const ConstView& b, Op op, Real keep, Real scale)
{
    // Strassen's method wins from here. No cut of a plan within the cell budget is as wide, so deep
    // shadows in 2D keep each element's own precision.
    constexpr Index STRASSEN_SIZE = 2048;
    if (std::min({c.rows(), c.cols(), a.cols()}) >= STRASSEN_SIZE)
    {
        MultiplyByStrassen<Real>(c, a, b, op, keep, scale);
        return;
    }
    MultiplyPlainly(c, a, b, op, keep, scale);
}

template <typename Real>
void
Dense<Real>::MultiplyPlainly(View c,
                             const ConstView& a,
                             const ConstView& b,
                             Op op,
                             Real keep,
                             Real scale)
{
    constexpr Index STRIP = 384;
    constexpr Index BLAS_SIZE = 1024; // From here, BLAS's copies cost little
    const bool isSmall = std::min({c.rows(), c.cols(), a.cols()}) < BLAS_SIZE;
    const bool useKernel = HasProductKernel() && (isSmall || !IsBlasThreadSafe());
    const auto multiply = [&](const View& part, const ConstView& left, const ConstView& right) {
        if (useKernel)
        {
            MultiplyWithKernel<Real>(part, left, right, op, keep, scale);
            return;
        }
        MultiplyWithBlas<Real>(part, left, right, op, keep, scale);
    };
    if (c.size() == 0 || a.cols() == 0)
    {
        if (keep == 0)
        {
            c.setZero();
        }
        c *= keep;
    }
    else if (std::max<Index>(c.rows(), 8) * c.cols() * a.cols() < PARALLEL_WORK)
    {
        multiply(c, a, b);
    }
    else if (c.rows() > c.cols())
    {
        ForEachStrip(c.rows(), STRIP, [&](Index first, Index count) {
            multiply(c.middleRows(first, count), a.middleRows(first, count), b);
        });
    }
    else
    {
        ForEachStrip(c.cols(), STRIP, [&](Index first, Index count) {
            const auto strip = op == Op::PLAIN ? b.block(0, first, b.rows(), count)
                                               : b.block(first, 0, count, b.cols());
            multiply(c.middleCols(first, count), a, strip);
        });
    }
}

template <typename Real>
void
Dense<Real>::MultiplyByReal(View c, const ConstView& a, const RealView& b, Op op)
{
    if (HasProductKernel() && c.size() > 0 && a.cols() > 0)
    {
        MultiplyWithKernel<Real>(c, a, b, op, 0, 1);
        return;
    }
    MultiplyPlainly(c, a, PlainMatrix<Real>(b.template cast<Scalar>()), op);
}

template <typename Real>
typename Dense<Real>::Matrix
Dense<Real>::Product(const ConstView& a, const ConstView& b, Op op)
{
    Matrix c(a.rows(), op == Op::PLAIN ? b.cols() : b.rows());
    Multiply(c, a, b, op);
    return c;
}

template <typename Real>
void
Dense<Real>::AddToLower(View c, const ConstView& a, const ConstView& b)
{
    constexpr Index WHOLE = 48;
    if (c.rows() <= WHOLE)
    {
        Multiply(c, a, b, Op::TRANSPOSED, 1);
        return;
    }
    const Index top = c.rows() / 16 * 8;
    const Index rest = c.rows() - top;
    ForBothSides(static_cast<size_t>(c.size() * a.cols() / 1024), true, [&](int half) {
        const Index first = half == 0 ? 0 : top;
        const Index count = half == 0 ? top : rest;
        AddToLower(c.block(first, first, count, count),
                   a.middleRows(first, count),
                   b.middleRows(first, count));
    });
    Multiply(c.bottomLeftCorner(rest, top), a.bottomRows(rest), b.topRows(top), Op::TRANSPOSED, 1);
}

template <typename Real>
void
Dense<Real>::MirrorLower(View c)
{
    constexpr Index TILE = 32;
    const auto mirrorRows = [&](Index first, Index count) {
        for (Index left = 0; left < first + count; left += TILE)
        {
            for (Index row = std::max(first, left); row < first + count; ++row)
            {
                for (Index column = left; column < std::min(left + TILE, row); ++column)
                {
                    c(column, row) = c(row, column);
                }
            }
        }
    };
    if (c.rows() < 8 * TILE)
    {
        mirrorRows(0, c.rows());
        return;
    }
    ForEachStrip(c.rows(), 2 * TILE, mirrorRows);
}

template <typename Real>
void
Dense<Real>::InvertRoundTrip(View a)
{
    constexpr Index BY_ELEMENTS = 12;
    const Index size = a.rows();
    if (size <= BY_ELEMENTS)
    {
        for (Index pivot = 0; pivot < size; ++pivot)
        {
            const Scalar inverse = Real{1} / a(pivot, pivot);
            a(pivot, pivot) = 1;
            a.col(pivot) *= inverse;
            for (Index column = 0; column < size; ++column)
            {
                if (column != pivot)
                {
                    const Scalar factor = a(pivot, column);
                    a(pivot, column) = 0;
                    a.col(column) -= factor * a.col(pivot);
                }
            }
        }
        return;
    }
    const Index top = (size + 8) / 16 * 8;
    const Index rest = size - top;
    auto a11 = a.topLeftCorner(top, top);
    auto a12 = a.topRightCorner(top, rest);
    auto a21 = a.bottomLeftCorner(rest, top);
    auto a22 = a.bottomRightCorner(rest, rest);
    InvertRoundTrip(a11);
    const Matrix right = Product(a11, a12);
    const Matrix left = Product(a21, a11);
    Multiply(a22, a21, right, Op::PLAIN, 1, -1);
    InvertRoundTrip(a22);
    Multiply(a12, right, a22, Op::PLAIN, 0, -1);
    Multiply(a21, a22, left, Op::PLAIN, 0, -1);
    Multiply(a11, a12, left, Op::PLAIN, 1, -1);
}

template struct Dense<float>;
template struct Dense<double>;

} // namespace mrfdpf
