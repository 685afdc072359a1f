#include "tree/algebra/elementwise.h"

#include "tree/algebra/product-kernel.h"

#include <array>

namespace mrfdpf
{

namespace
{

using Eigen::Index;

#if defined(__x86_64__) && defined(__GNUC__)
template <typename Loop>
[[gnu::target("avx2,fma"), gnu::flatten]] void
RunWithAvx2(const Loop& loop)
{
    loop();
}
#endif

template <typename Loop>
void
RunWidely(const Loop& loop)
{
#if defined(__x86_64__) && defined(__GNUC__)
    if (HasProductKernel())
    {
        RunWithAvx2(loop);
        return;
    }
#endif
    loop();
}

void
AddSignedProducts(float* __restrict sum,
                  const float* __restrict a,
                  const float* __restrict b,
                  Index count,
                  float onReal,
                  float onImag)
{
    for (Index i = 0; i < 2 * count; i += 2)
    {
        const float real = onReal * a[i];
        const float imag = onImag * a[i + 1];
        const float first = b[i];
        const float second = b[i + 1];
        sum[i] += real * first - imag * second;
        sum[i + 1] += real * second + imag * first;
    }
}

constexpr Index ROWS_AT_ONCE = 4;

/// Keeps the sums of a few rows in registers. @param skipped how many of the first get nothing
void
AddRowsOfProducts(Single* sum,
                  const Single* a,
                  Index strideA,
                  const Single* b,
                  Index strideB,
                  Index columns,
                  float scale,
                  Index skipped)
{
    std::array<float, 2 * ROWS_AT_ONCE> like{};
    std::array<float, 2 * ROWS_AT_ONCE> crossed{};
    for (Index column = 0; column < columns; ++column)
    {
        const auto* x = reinterpret_cast<const float*>(a + column * strideA);
        const auto* y = reinterpret_cast<const float*>(b + column * strideB);
        for (size_t i = 0; i < like.size(); ++i)
        {
            like[i] += x[i] * y[i];
            crossed[i] += x[i] * y[i ^ 1U];
        }
    }
    for (Index i = skipped; i < ROWS_AT_ONCE; ++i)
    {
        sum[i] +=
            scale * Single(like[2 * i] - like[2 * i + 1], crossed[2 * i] + crossed[2 * i + 1]);
    }
}

} // namespace

void
AddProducts(Single* sum, const Single* a, const Single* b, Index count, float scale)
{
    RunWidely([=] {
        AddSignedProducts(reinterpret_cast<float*>(sum),
                          reinterpret_cast<const float*>(a),
                          reinterpret_cast<const float*>(b),
                          count,
                          scale,
                          scale);
    });
}

void
AddConjugateProducts(Single* sum, const Single* a, const Single* b, Index count, float scale)
{
    RunWidely([=] {
        AddSignedProducts(reinterpret_cast<float*>(sum),
                          reinterpret_cast<const float*>(a),
                          reinterpret_cast<const float*>(b),
                          count,
                          scale,
                          -scale);
    });
}

void
AddRowProducts(Eigen::Ref<Eigen::VectorXcf> sum,
               const Eigen::Ref<const Eigen::MatrixXcf>& a,
               const Eigen::Ref<const Eigen::MatrixXcf>& b,
               float scale)
{
    if (sum.size() < ROWS_AT_ONCE)
    {
        sum += scale * a.cwiseProduct(b).rowwise().sum();
        return;
    }
    RunWidely([&] {
        // The last rows overlap those before: GCC 12 reads past the end in a loop for a single row.
        for (Index row = 0; row < sum.size(); row += ROWS_AT_ONCE)
        {
            const Index first = std::min(row, sum.size() - ROWS_AT_ONCE);
            AddRowsOfProducts(&sum[first],
                              a.data() + first,
                              a.outerStride(),
                              b.data() + first,
                              b.outerStride(),
                              a.cols(),
                              scale,
                              row - first);
        }
    });
}

void
ScaleRun(Single* to, const Single* from, Single factor, Index count)
{
    RunWidely([=] {
        auto* out = reinterpret_cast<float*>(to);
        const auto* in = reinterpret_cast<const float*>(from);
        const float real = factor.real();
        const float imag = factor.imag();
        for (Index i = 0, end = 2 * count; i < end; i += 2)
        {
            const float first = in[i];
            const float second = in[i + 1];
            out[i] = real * first - imag * second;
            out[i + 1] = real * second + imag * first;
        }
    });
}

} // namespace mrfdpf
