#include "base/parallel.h"

#include <algorithm>
#include <cblas.h>
#include <map>
#include <mutex>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#ifdef __SSE__
#include <xmmintrin.h>
#endif

// Null unless an OpenMP runtime is loaded, as it is by OpenBLAS's OpenMP build.
extern "C" [[gnu::weak]] void omp_set_num_threads(int); // NOLINT(readability-identifier-naming)
extern "C" [[gnu::weak]] int omp_get_max_threads();     // NOLINT(readability-identifier-naming)

namespace mrfdpf
{
namespace
{

/// Evanescent flows decay into denormals, on which x86 processors are many times slower.
class FlushDenormals
{
#ifdef __SSE__
  public:
    FlushDenormals()
    {
        constexpr unsigned FLUSH_RESULTS_AND_INPUTS = 0x8040;
        _mm_setcsr(m_saved | FLUSH_RESULTS_AND_INPUTS);
    }

    ~FlushDenormals()
    {
        _mm_setcsr(m_saved);
    }

  private:
    unsigned m_saved{_mm_getcsr()};
#endif
};

/// Holds BLAS to one thread while any instance lives, then gives the host its setting back.
class SerialBlas
{
  public:
    SerialBlas()
    {
        const std::lock_guard lock(s_mutex);
        if (s_users++ == 0)
        {
            s_hostThreads = openblas_get_num_threads();
            openblas_set_num_threads(1);
        }
    }

    ~SerialBlas()
    {
        const std::lock_guard lock(s_mutex);
        if (--s_users == 0)
        {
            openblas_set_num_threads(s_hostThreads);
        }
    }

  private:
    static inline std::mutex s_mutex;
    static inline int s_users{0};
    static inline int s_hostThreads{1};
};

/// OpenBLAS's OpenMP build takes its thread count from a setting that each thread has for itself.
class SerialOpenMp
{
  public:
    SerialOpenMp()
    {
        Set(1);
    }

    ~SerialOpenMp()
    {
        Set(m_hostThreads);
    }

  private:
    static void Set(int threads)
    {
        if (omp_set_num_threads)
        {
            omp_set_num_threads(threads);
        }
    }

    int m_hostThreads{omp_get_max_threads ? omp_get_max_threads() : 1};
};

tbb::task_arena&
GetArena(int threads)
{
    static std::mutex mutex;
    static std::map<int, tbb::task_arena> arenas;
    const std::lock_guard lock(mutex);
    return arenas.try_emplace(threads, threads).first->second;
}

} // namespace

int
ResolveThreads(int threads)
{
    static const int cores = tbb::info::default_concurrency();
    return threads > 0 ? std::min(threads, cores) : cores;
}

void
RunNumerics(int threads, const std::function<void()>& work)
{
    const SerialOpenMp serialOpenMp; // Outlives the next, which changes that setting too
    const SerialBlas serialBlas;
    GetArena(ResolveThreads(threads)).execute([&] {
        const SerialOpenMp onThisThread;
        [[maybe_unused]] const FlushDenormals flush;
        work();
    });
}

void
ParallelFor(size_t count, const std::function<void(size_t)>& body)
{
    if (count == 1)
    {
        body(0);
        return;
    }
    tbb::parallel_for(
        size_t{0},
        count,
        [&](size_t i) {
            const SerialOpenMp serialOpenMp;
            [[maybe_unused]] const FlushDenormals flush;
            body(i);
        },
        tbb::simple_partitioner());
}

} // namespace mrfdpf
