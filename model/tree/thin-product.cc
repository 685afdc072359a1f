#include "tree/thin-product.h"

#include <cstring>
#include <memory>
#include <vector>

namespace mrfdpf
{

#if defined(__x86_64__) && defined(__GNUC__)

namespace
{

using Eigen::Index;

/// Real and imaginary parts alternate, and all strides count floats.
struct Operands
{
    float* c;
    const float* a;
    const float* b;
    Index rows;
    Index columns;
    Index depth;
    Index cStride;
    Index aStride;
    Index bAlongDepth;
    Index bAlongColumns;
    bool add;
};

/// Two vectors hold the real and the imaginary parts of LANES rows.
template <int LANES>
struct Kernel
{
    using Vector [[gnu::vector_size(LANES * sizeof(float))]] = float;

    /// @param split a's rows, as LANES real parts and then LANES imaginary ones for each depth
    template <int COLUMNS>
    [[gnu::always_inline]] static inline void MultiplyTile(const Operands& all,
                                                           const float* split,
                                                           const float* b,
                                                           Index depth,
                                                           float* sums)
    {
        Vector total[2 * COLUMNS];
#pragma GCC unroll 32
        for (Index i = 0; i < Index{2} * COLUMNS; ++i)
        {
            std::memcpy(&total[i], sums + i * LANES, sizeof(Vector));
        }
        const Index alongDepth = all.bAlongDepth;
        const Index alongColumns = all.bAlongColumns;
        // Short strided streams defeat the processor's prefetcher, so ask for the coming tiles.
        const float* coming = b + (alongDepth == 2 ? COLUMNS * alongColumns : Index{8} * COLUMNS);
        const Index comingStep = alongDepth == 2 ? Index{2} * COLUMNS : alongDepth;
        for (Index l = 0; l < depth; ++l, b += alongDepth, split += Index{2} * LANES)
        {
            __builtin_prefetch(coming + l * comingStep);
            Vector real;
            Vector imaginary;
            std::memcpy(&real, split, sizeof(Vector));
            std::memcpy(&imaginary, split + LANES, sizeof(Vector));
#pragma GCC unroll 16
            for (Index j = 0; j < COLUMNS; ++j)
            {
                const float* factor = b + j * alongColumns;
                total[2 * j] += real * factor[0];
                total[2 * j + 1] += imaginary * factor[0];
                total[2 * j] -= imaginary * factor[1];
                total[2 * j + 1] += real * factor[1];
            }
        }
#pragma GCC unroll 32
        for (Index i = 0; i < Index{2} * COLUMNS; ++i)
        {
            std::memcpy(sums + i * LANES, &total[i], sizeof(Vector));
        }
    }

    [[gnu::always_inline]] static inline void Split(const float* __restrict from,
                                                    Index count,
                                                    float* __restrict to)
    {
        for (Index i = 0; i < count; ++i)
        {
            to[i] = from[2 * i];
            to[LANES + i] = from[2 * i + 1];
        }
    }

    [[gnu::always_inline]] static inline void Join(const float* __restrict from,
                                                   Index count,
                                                   float* __restrict to)
    {
        for (Index i = 0; i < count; ++i)
        {
            to[2 * i] = from[i];
            to[2 * i + 1] = from[LANES + i];
        }
    }

    /// @param count rows from `row`; a constant LANES lets the compiler turn copies into shuffles
    template <int COLUMNS>
    [[gnu::always_inline]] static inline void MultiplyRows(const Operands& all,
                                                           Index row,
                                                           Index count)
    {
        constexpr Index PAIR = Index{2} * LANES;
        thread_local std::vector<float> scratch;
        const auto needed = static_cast<size_t>((all.depth + all.columns + 1) * PAIR);
        scratch.resize(std::max(scratch.size(), needed));
        void* start = scratch.data();
        size_t space = needed * sizeof(float);
        auto* split = static_cast<float*>(std::align(sizeof(Vector), 1, start, space));
        float* sums = split + all.depth * PAIR;
        for (Index l = 0; l < all.depth; ++l)
        {
            std::memset(split + l * PAIR, 0, PAIR * sizeof(float));
            Split(all.a + 2 * row + l * all.aStride, count, split + l * PAIR);
        }
        for (Index j = 0; j < all.columns; ++j)
        {
            std::memset(sums + j * PAIR, 0, PAIR * sizeof(float));
            if (all.add)
            {
                Split(all.c + 2 * row + j * all.cStride, count, sums + j * PAIR);
            }
        }
        // Where b's depth is its long stride, short passes keep its streams few.
        const Index pass = all.bAlongDepth == 2 ? all.depth : 16;
        for (Index first = 0; first < all.depth; first += pass)
        {
            const Index depth = std::min(pass, all.depth - first);
            const float* b = all.b + first * all.bAlongDepth;
            Index j = 0;
            for (; j + COLUMNS <= all.columns; j += COLUMNS)
            {
                MultiplyTile<COLUMNS>(all,
                                      split + first * PAIR,
                                      b + j * all.bAlongColumns,
                                      depth,
                                      sums + j * PAIR);
            }
            for (; j < all.columns; ++j)
            {
                MultiplyTile<1>(all,
                                split + first * PAIR,
                                b + j * all.bAlongColumns,
                                depth,
                                sums + j * PAIR);
            }
        }
        for (Index j = 0; j < all.columns; ++j)
        {
            Join(sums + j * PAIR, count, all.c + 2 * row + j * all.cStride);
        }
    }

    template <int COLUMNS>
    [[gnu::always_inline]] static inline void Multiply(const Operands& all)
    {
        Index row = 0;
        for (; row + LANES <= all.rows; row += LANES)
        {
            MultiplyRows<COLUMNS>(all, row, LANES);
        }
        if (row < all.rows)
        {
            MultiplyRows<COLUMNS>(all, row, all.rows - row);
        }
    }
};

[[gnu::target("avx512f,fma")]] void
MultiplyWithAvx512(const Operands& all)
{
    Kernel<16>::Multiply<8>(all);
}

[[gnu::target("avx2,fma")]] void
MultiplyWithAvx2(const Operands& all)
{
    Kernel<8>::Multiply<4>(all);
}

} // namespace

bool
MultiplyThin(Dense<float>::View c,
             const Dense<float>::ConstView& a,
             const Dense<float>::ConstView& b,
             Op op,
             bool add)
{
    constexpr Index MOST_ROWS = 64;
    static const bool hasAvx512 = __builtin_cpu_supports("avx512f");
    static const bool hasAvx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (!hasAvx2 || c.rows() > MOST_ROWS)
    {
        return false;
    }
    const Index stride = 2 * b.outerStride();
    const Operands all{reinterpret_cast<float*>(c.data()),
                       reinterpret_cast<const float*>(a.data()),
                       reinterpret_cast<const float*>(b.data()),
                       c.rows(),
                       c.cols(),
                       a.cols(),
                       2 * c.outerStride(),
                       2 * a.outerStride(),
                       op == Op::PLAIN ? 2 : stride,
                       op == Op::PLAIN ? stride : 2,
                       add};
    (hasAvx512 && c.rows() > 8 ? MultiplyWithAvx512 : MultiplyWithAvx2)(all);
    return true;
}

#else

bool
MultiplyThin(Dense<float>::View,
             const Dense<float>::ConstView&,
             const Dense<float>::ConstView&,
             Op,
             bool)
{
    return false;
}

#endif

} // namespace mrfdpf
