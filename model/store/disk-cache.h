#ifndef MR_FDPF_STORE_DISK_CACHE_H
#define MR_FDPF_STORE_DISK_CACHE_H

#include "base/mr-fdpf-settings.h"
#include "tree/tree.h"

#include <filesystem>
#include <optional>

namespace mrfdpf
{

/**
 * One result in the cache folder, named by the hash of all that it depends on.
 *
 * An entry is a header with a format version and a checksum, and then the result. It is written
 * under another name and renamed. That draft is also the lock by which parallel runs wait for
 * each other. No fault of the disk is an error: the result is then computed, with a warning.
 */
class CacheEntry
{
  public:
    /// @return the folder that the settings name, or nothing if the cache is off
    static std::optional<std::filesystem::path> FindFolder(const Settings& settings);

    /// @param kind the file's extension
    CacheEntry(const Settings& settings, const std::string& kind, const Pieces& key);
    ~CacheEntry();
    CacheEntry(const CacheEntry&) = delete;
    CacheEntry& operator=(const CacheEntry&) = delete;

    /// @return the result, mapped from disk, if it is there
    std::optional<SharedBytes> Find() const;

    /**
     * Waits while another run computes the result.
     * @return the result, mapped from disk; or nothing, and then it is this run's to compute
     */
    std::optional<SharedBytes> FindOrClaim();

    /// @return whether the result is now on disk
    bool Store(const Pieces& result);

  private:
    using Hash = std::array<uint64_t, 2>;
    struct Header;

    bool LockDraft();
    void MakeRoom(uint64_t bytes) const;
    void Warn(const std::string& cause) const;

    Hash m_key;
    double m_limit;
    std::filesystem::path m_path; ///< Empty if the cache is off
    std::filesystem::path m_draftPath;
    int m_draft{-1};
};

template <typename Value>
std::string_view
ViewBytes(const std::vector<Value>& values)
{
    return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Value)};
}

/// @return a few bytes that stand for many, in a key
std::string Digest(const Pieces& pieces);

/// @return what changes with each build of the solver, for results whose inputs are not all hashed
std::string IdentifyBuild();

} // namespace mrfdpf

#endif
