#include "tree/algebra/product-kernel.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace mrfdpf
{

#if defined(__x86_64__) && defined(__GNUC__)

namespace
{

using Index = ptrdiff_t;

/// A tile of c is VECTORS vectors tall and COLUMNS wide, and stays in registers.
template <typename Real, int BYTES, int VECTORS, int COLUMNS, bool REAL_B>
struct Kernel
{
    using Vector [[gnu::vector_size(BYTES)]] = Real;
    using Operands = ProductOperands<Real>;

    static constexpr Index LANES = BYTES / sizeof(Real);
    static constexpr Index DEPTH = 128; ///< Of the part of a that stays in the first cache
    static constexpr Index WIDTH = 192; ///< Of the part of b that stays in the second

    /// sum += j other
    template <size_t... LANE>
    [[gnu::always_inline]] static inline void AddTurned(Vector& sum,
                                                        const Vector& other,
                                                        std::index_sequence<LANE...> /* lanes */)
    {
        sum += Vector{other[LANE ^ 1]...} * Vector{(LANE % 2 == 0 ? Real{-1} : Real{1})...};
    }

    [[gnu::always_inline]] static inline void CopyPart(Real* to, const Real* from, Index reals)
    {
#pragma GCC unroll 8
        for (Index step = LANES / 2; step >= 2; step /= 2)
        {
            if ((reals & step) != 0)
            {
                std::memcpy(to, from, step * sizeof(Real));
                to += step;
                from += step;
            }
        }
    }

    [[gnu::always_inline]] static inline void Load(Vector& to, const Real* from, Index reals)
    {
        if (reals >= LANES)
        {
            std::memcpy(&to, from, sizeof(Vector));
            return;
        }
        Real part[LANES]{};
        CopyPart(part, from, reals);
        std::memcpy(&to, part, sizeof(Vector));
    }

    [[gnu::always_inline]] static inline void Store(Real* to, const Vector& from, Index reals)
    {
        if (reals >= LANES)
        {
            std::memcpy(to, &from, sizeof(Vector));
            return;
        }
        Real part[LANES];
        std::memcpy(part, &from, sizeof(Vector));
        CopyPart(to, part, reals);
    }

    template <int TALL, int WIDE>
    [[gnu::always_inline]] static inline void MultiplyTile(const Operands& part,
                                                           const Real* a,
                                                           Index column)
    {
        Vector byReal[WIDE][TALL]{};
        Vector byImaginary[WIDE][TALL]{};
        const Index alongDepth = part.bAlongDepth;
        const Index alongColumns = part.bAlongColumns;
        const Real* b = part.b + column * alongColumns;
        // Short strided streams defeat the processor's prefetcher, so ask for the coming tiles.
        const bool isPlain = alongDepth < alongColumns;
        const Real* coming = b + Index{isPlain ? 1 : 4} * COLUMNS * alongColumns;
        const Index comingStep = isPlain ? alongColumns : 0;
        for (Index l = 0; l < part.depth; ++l, b += alongDepth, a += TALL * LANES)
        {
            __builtin_prefetch(coming + l * alongDepth + (l & 3) * comingStep);
            Vector rows[TALL];
#pragma GCC unroll 4
            for (Index i = 0; i < TALL; ++i)
            {
                std::memcpy(&rows[i], a + i * LANES, sizeof(Vector));
            }
#pragma GCC unroll 4
            for (Index j = 0; j < WIDE; ++j)
            {
#pragma GCC unroll 4
                for (Index i = 0; i < TALL; ++i)
                {
                    byReal[j][i] += rows[i] * b[j * alongColumns];
                    if constexpr (!REAL_B)
                    {
                        byImaginary[j][i] += rows[i] * b[j * alongColumns + 1];
                    }
                }
            }
        }
#pragma GCC unroll 4
        for (Index j = 0; j < WIDE; ++j)
        {
#pragma GCC unroll 4
            for (Index i = 0; i < TALL; ++i)
            {
                Vector sum = byReal[j][i];
                if constexpr (!REAL_B)
                {
                    AddTurned(sum, byImaginary[j][i], std::make_index_sequence<LANES>());
                }
                sum *= part.scale;
                Real* c = part.c + (column + j) * part.cStride + i * LANES;
                const Index reals = i + 1 < TALL ? LANES : 2 * part.rows - i * LANES;
                if (part.keep != 0)
                {
                    Vector before;
                    Load(before, c, reals);
                    sum += before * part.keep;
                }
                Store(c, sum, reals);
            }
        }
    }

    /// For a part with at most a tile's rows, DEPTH terms and WIDTH columns.
    template <int TALL>
    [[gnu::always_inline]] static inline void MultiplyPart(const Operands& part, Real* packed)
    {
        if constexpr (TALL > 1)
        {
            if (2 * part.rows <= (TALL - 1) * LANES)
            {
                MultiplyPart<TALL - 1>(part, packed);
                return;
            }
        }
        const Index last = 2 * part.rows - (TALL - 1) * LANES;
        for (Index l = 0; l < part.depth; ++l)
        {
            Real* to = packed + l * TALL * LANES;
            const Real* from = part.a + l * part.aStride;
            if (last == LANES)
            {
                std::memcpy(to, from, TALL * sizeof(Vector));
                continue;
            }
            std::memcpy(to, from, (TALL - 1) * sizeof(Vector));
            std::memset(to + (TALL - 1) * LANES, 0, sizeof(Vector));
            CopyPart(to + (TALL - 1) * LANES, from + (TALL - 1) * LANES, last);
        }
        Index column = 0;
        for (; column + COLUMNS <= part.columns; column += COLUMNS)
        {
            MultiplyTile<TALL, COLUMNS>(part, packed, column);
        }
        for (; column < part.columns; ++column)
        {
            MultiplyTile<TALL, 1>(part, packed, column);
        }
    }

    /// @return the size of equal pieces, none over `most`, in whole steps
    static Index Divide(Index length, Index most, Index step)
    {
        const Index pieces = (length + most - 1) / most;
        return (length + pieces * step - 1) / (pieces * step) * step;
    }

    [[gnu::always_inline]] static inline void Multiply(const Operands& all)
    {
        constexpr Index ROWS = VECTORS * LANES / 2;
        alignas(BYTES) Real packed[DEPTH * VECTORS * LANES];
        const Index depth = Divide(all.depth, DEPTH, 1);
        const Index width = Divide(all.columns, WIDTH, COLUMNS);
        Operands part = all;
        for (Index column = 0; column < all.columns; column += width)
        {
            part.columns = std::min(width, all.columns - column);
            for (Index term = 0; term < all.depth; term += depth)
            {
                part.depth = std::min(depth, all.depth - term);
                part.keep = term == 0 ? all.keep : 1;
                part.b = all.b + term * all.bAlongDepth + column * all.bAlongColumns;
                for (Index row = 0; row < all.rows; row += ROWS)
                {
                    part.rows = std::min(ROWS, all.rows - row);
                    part.a = all.a + 2 * row + term * all.aStride;
                    part.c = all.c + 2 * row + column * all.cStride;
                    MultiplyPart<VECTORS>(part, packed);
                }
            }
        }
    }
};

template <typename Real, bool REAL_B>
[[gnu::target("avx512f,fma")]] void
MultiplyWithAvx512(const ProductOperands<Real>& all)
{
    Kernel<Real, 64, 3, 4, REAL_B>::Multiply(all);
}

template <typename Real, bool REAL_B>
[[gnu::target("avx2,fma")]] void
MultiplyWithAvx2(const ProductOperands<Real>& all)
{
    Kernel<Real, 32, 2, 3, REAL_B>::Multiply(all);
}

} // namespace

bool
HasProductKernel()
{
    static const bool hasAvx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    return hasAvx2;
}

template <typename Real>
void
MultiplyInKernel(const ProductOperands<Real>& operands)
{
    static const bool hasAvx512 = __builtin_cpu_supports("avx512f");
    if (operands.isRealB)
    {
        (hasAvx512 ? MultiplyWithAvx512<Real, true> : MultiplyWithAvx2<Real, true>)(operands);
        return;
    }
    (hasAvx512 ? MultiplyWithAvx512<Real, false> : MultiplyWithAvx2<Real, false>)(operands);
}

#else

bool
HasProductKernel()
{
    return false;
}

template <typename Real>
void
MultiplyInKernel(const ProductOperands<Real>& /* operands */)
{
}

#endif

template void MultiplyInKernel(const ProductOperands<float>&);
template void MultiplyInKernel(const ProductOperands<double>&);

} // namespace mrfdpf
