#ifndef MR_FDPF_BASE_LRU_CACHE_H
#define MR_FDPF_BASE_LRU_CACHE_H

#include "base/memory-budget.h"
#include "base/number-key.h"

#include <list>
#include <unordered_map>

namespace mrfdpf
{

/// Keeps the values that were used last, within a number of bytes. The newest always stays.
template <typename Key, typename Value, typename Hash = NumberKeyHash>
class LruCache
{
  public:
    explicit LruCache(double capacity)
        : m_capacity(capacity)
    {
    }

    /// @return the value, which is valid until the cache next changes, or null
    Value* Find(const Key& key)
    {
        const auto found = m_index.find(key);
        if (found == m_index.end())
        {
            return nullptr;
        }
        m_entries.splice(m_entries.begin(), m_entries, found->second);
        return &found->second->value;
    }

    /// Does not count as a use.
    bool Contains(const Key& key) const
    {
        return m_index.count(key) > 0;
    }

    /// The key must be new. @param bytes what the value holds outside itself
    Value& Insert(const Key& key, Value value, size_t bytes = 0)
    {
        constexpr size_t BOOKKEEPING = 64;
        const auto size = static_cast<double>(bytes + sizeof(Entry) + sizeof(Key) + BOOKKEEPING);
        ShrinkTo(m_capacity - size);
        m_entries.push_front({key, std::move(value), size});
        m_index.emplace(key, m_entries.begin());
        m_claim.Add(size);
        return m_entries.front().value;
    }

    /// For values that hold nothing outside themselves.
    template <typename Make>
    Value FindOrMake(const Key& key, const Make& make)
    {
        const Value* known = Find(key);
        return known ? *known : Insert(key, make());
    }

    void SetCapacity(double capacity)
    {
        m_capacity = capacity;
    }

    void ShrinkTo(double bytes, size_t keep = 0)
    {
        while (m_claim.Get() > bytes && m_entries.size() > keep)
        {
            m_claim.Add(-m_entries.back().bytes);
            m_index.erase(m_entries.back().key);
            m_entries.pop_back();
        }
    }

    void Erase(const Key& key)
    {
        const auto found = m_index.find(key);
        if (found != m_index.end())
        {
            m_claim.Add(-found->second->bytes);
            m_entries.erase(found->second);
            m_index.erase(found);
        }
    }

    double CountBytes() const
    {
        return m_claim.Get();
    }

  private:
    struct Entry
    {
        Key key;
        Value value;
        double bytes;
    };

    double m_capacity;
    MemoryClaim m_claim;
    std::list<Entry> m_entries;
    std::unordered_map<Key, typename std::list<Entry>::iterator, Hash> m_index;
};

} // namespace mrfdpf

#endif
