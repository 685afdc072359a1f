#ifndef MR_FDPF_BASE_SHARED_REGISTRY_H
#define MR_FDPF_BASE_SHARED_REGISTRY_H

#include <map>
#include <memory>
#include <string>

namespace mrfdpf
{

/// @return the living object of this type that has the key, or else a new one from make()
template <typename Shared, typename Make>
std::shared_ptr<Shared>
FindOrMakeShared(const std::string& key, const Make& make)
{
    static std::map<std::string, std::weak_ptr<Shared>> living;
    for (auto entry = living.begin(); entry != living.end();)
    {
        entry = entry->second.expired() ? living.erase(entry) : std::next(entry);
    }
    std::shared_ptr<Shared> shared = living[key].lock();
    if (!shared)
    {
        shared = make();
        living[key] = shared;
    }
    return shared;
}

} // namespace mrfdpf

#endif
