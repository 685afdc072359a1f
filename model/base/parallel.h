#ifndef MR_FDPF_BASE_PARALLEL_H
#define MR_FDPF_BASE_PARALLEL_H

#include <algorithm>
#include <cstddef>
#include <functional>

namespace mrfdpf
{

/// @return the number of threads that a setting stands for; 0 is all cores
int ResolveThreads(int threads);

/**
 * Runs numerical work on up to `threads` threads, with denormals flushed to zero.
 * BLAS runs on one thread meanwhile: all parallel work goes through ParallelFor(), in pieces
 * that do not depend on the thread count.
 */
void RunNumerics(int threads, const std::function<void()>& work);

/// Calls body(i) for i in [0, count), in any order. Calls may nest.
void ParallelFor(size_t count, const std::function<void(size_t)>& body);

/// Calls body(first, count) for each strip of `width` in [0, length), in any order.
template <typename Body>
void
ParallelForStrips(ptrdiff_t length, ptrdiff_t width, const Body& body)
{
    ParallelFor((length + width - 1) / width, [&](size_t strip) {
        const ptrdiff_t first = static_cast<ptrdiff_t>(strip) * width;
        body(first, std::min(width, length - first));
    });
}

/// Calls body(0) and body(1), side by side if both have work and their block is worth it.
template <typename Body>
void
ForBothSides(size_t cells, bool bothWork, const Body& body)
{
    constexpr size_t WORTH_A_TASK = 4096;
    if (bothWork && cells > WORTH_A_TASK)
    {
        ParallelFor(2, [&](size_t side) { body(static_cast<int>(side)); });
        return;
    }
    body(0);
    body(1);
}

} // namespace mrfdpf

#endif
