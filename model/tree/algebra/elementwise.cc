#include "tree/algebra/elementwise.h"

#include "tree/algebra/product-kernel.h"

namespace mrfdpf
{

namespace
{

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

template <typename Real>
void
AddSignedProducts(std::complex<Real>* sum,
                  const std::complex<Real>* a,
                  const std::complex<Real>* b,
                  Eigen::Index count,
                  Real realScale,
                  Real imagScale)
{
    RunWidely([=] {
        auto* __restrict to = reinterpret_cast<Real*>(sum);
        const auto* __restrict x = reinterpret_cast<const Real*>(a);
        const auto* __restrict y = reinterpret_cast<const Real*>(b);
        const Real onReal = realScale;
        const Real onImag = imagScale;
        for (Eigen::Index i = 0, end = 2 * count; i < end; i += 2)
        {
            const Real real = onReal * x[i];
            const Real imag = onImag * x[i + 1];
            const Real first = y[i];
            const Real second = y[i + 1];
            to[i] += real * first - imag * second;
            to[i + 1] += real * second + imag * first;
        }
    });
}

} // namespace

template <typename Real>
void
Elementwise<Real>::AddProducts(Scalar* sum,
                               const Scalar* a,
                               const Scalar* b,
                               Eigen::Index count,
                               Real scale)
{
    AddSignedProducts(sum, a, b, count, scale, scale);
}

template <typename Real>
void
Elementwise<Real>::AddConjugateProducts(Scalar* sum,
                                        const Scalar* a,
                                        const Scalar* b,
                                        Eigen::Index count,
                                        Real scale)
{
    AddSignedProducts(sum, a, b, count, scale, -scale);
}

template <typename Real>
void
Elementwise<Real>::Scale(Scalar* to, const Scalar* from, Scalar factor, Eigen::Index count)
{
    RunWidely([=] {
        auto* out = reinterpret_cast<Real*>(to);
        const auto* in = reinterpret_cast<const Real*>(from);
        const Real real = factor.real();
        const Real imag = factor.imag();
        for (Eigen::Index i = 0, end = 2 * count; i < end; i += 2)
        {
            const Real first = in[i];
            const Real second = in[i + 1];
            out[i] = real * first - imag * second;
            out[i + 1] = real * second + imag * first;
        }
    });
}

template struct Elementwise<float>;
template struct Elementwise<double>;

} // namespace mrfdpf
