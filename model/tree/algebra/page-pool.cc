#include "tree/algebra/page-pool.h"

#include "base/text.h"

#include <algorithm>
#include <cstdint>
#include <map>
#include <mutex>
#include <new>
#include <set>
#include <sys/mman.h>

namespace mrfdpf
{
namespace
{

constexpr size_t SMALLEST_POOLED = size_t{16} << 10;
constexpr size_t HUGE_PAGE = size_t{2} << 20;
constexpr size_t CHUNK = size_t{32} << 20;
constexpr size_t CACHE_LINE = 64;

size_t
RoundUp(size_t value, size_t step)
{
    return (value + step - 1) / step * step;
}

size_t
CountToHugePage(const void* memory)
{
    const auto address = reinterpret_cast<uintptr_t>(memory);
    return RoundUp(address, HUGE_PAGE) - address;
}

/// Best fit among pages that were touched before; it grows by small steps, so few are not.
class PagePool
{
  public:
    static PagePool& Get()
    {
        static auto* const pool = new PagePool; // Static objects may hold matrices until exit
        return *pool;
    }

    char* Allocate(size_t bytes)
    {
        const std::lock_guard lock(m_mutex);
        auto fit = m_bySize.lower_bound({bytes, nullptr});
        if (fit == m_bySize.end())
        {
            Map(bytes);
            fit = m_bySize.lower_bound({bytes, nullptr});
        }
        const auto [size, memory] = *fit;
        Remove(m_free.find(memory));
        AddFree(memory, size - bytes);
        return memory + (size - bytes);
    }

    void Free(char* memory, size_t bytes)
    {
        const std::lock_guard lock(m_mutex);
        AddFree(memory, bytes);
    }

    void Trim()
    {
        const std::lock_guard lock(m_mutex);
        for (const auto& [start, bytes] : Extents(m_free))
        {
            const size_t before = CountToHugePage(start);
            const size_t whole = bytes > before ? (bytes - before) / HUGE_PAGE * HUGE_PAGE : 0;
            if (whole > 0 && munmap(start + before, whole) == 0)
            {
                Remove(m_free.find(start));
                AddFree(start, before);
                AddFree(start + before + whole, bytes - before - whole);
            }
        }
    }

  private:
    using Extents = std::map<char*, size_t>;

    void Map(size_t needed)
    {
        const size_t bytes = RoundUp(std::max(needed, CHUNK), HUGE_PAGE);
        void* mapped = mmap(nullptr,
                            bytes + HUGE_PAGE,
                            PROT_READ | PROT_WRITE,
                            MAP_PRIVATE | MAP_ANONYMOUS,
                            -1,
                            0);
        if (mapped == MAP_FAILED)
        {
            throw std::bad_alloc();
        }
        // The system maps downwards, so keeping the top part joins it to the pages mapped before.
        const size_t before = HUGE_PAGE - (HUGE_PAGE - CountToHugePage(mapped)) % HUGE_PAGE;
        char* memory = static_cast<char*>(mapped) + before;
        munmap(mapped, before);
        munmap(memory + bytes, HUGE_PAGE - before);
#ifdef MADV_HUGEPAGE
        madvise(memory, bytes, MADV_HUGEPAGE);
#endif
        AddFree(memory, bytes);
    }

    Extents::iterator Remove(Extents::iterator extent)
    {
        m_bySize.erase({extent->second, extent->first});
        return m_free.erase(extent);
    }

    void AddFree(char* memory, size_t bytes)
    {
        if (bytes == 0)
        {
            return;
        }
        auto next = m_free.lower_bound(memory);
        if (next != m_free.end() && next->first == memory + bytes)
        {
            bytes += next->second;
            next = Remove(next);
        }
        if (next != m_free.begin() && std::prev(next)->first + std::prev(next)->second == memory)
        {
            memory = std::prev(next)->first;
            bytes += std::prev(next)->second;
            Remove(std::prev(next));
        }
        m_free.emplace_hint(next, memory, bytes);
        m_bySize.emplace(bytes, memory);
    }

    std::mutex m_mutex;
    Extents m_free;
    std::set<std::pair<size_t, char*>> m_bySize;
};

} // namespace

void*
AllocateMatrixMemory(size_t bytes)
{
    return bytes < SMALLEST_POOLED ? ::operator new(bytes)
                                   : PagePool::Get().Allocate(RoundUp(bytes, CACHE_LINE));
}

void
FreeMatrixMemory(void* memory, size_t bytes)
{
    if (bytes < SMALLEST_POOLED)
    {
        ::operator delete(memory);
    }
    else
    {
        PagePool::Get().Free(static_cast<char*>(memory), RoundUp(bytes, CACHE_LINE));
    }
}

void
TrimMatrixMemory()
{
    PagePool::Get().Trim();
}

} // namespace mrfdpf
