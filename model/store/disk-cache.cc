#include "store/disk-cache.h"

#include "base/diagnostics.h"
#include "base/text.h"
#include "base/units.h"

#include <algorithm>
#include <cstring>
#include <dlfcn.h>
#include <fcntl.h>
#include <iomanip>
#include <map>
#include <set>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

namespace mrfdpf
{

namespace fs = std::filesystem;

struct CacheEntry::Header
{
    /// Raise it when the layout of an entry, or the meaning of a stored matrix, changes.
    static constexpr uint64_t FORMAT_VERSION = 3;

    std::array<char, 8> magic{"mr-fdpf"};
    uint64_t version{FORMAT_VERSION};
    Hash key{};
    Hash checksum{};
    uint64_t bytes{0};
    uint64_t unused{0}; ///< Starts the result on a cache line

    bool Matches(const char* stored) const
    {
        return std::memcmp(this, stored, sizeof(Header)) == 0;
    }
};

namespace
{

constexpr size_t NAME_LENGTH = 32;

std::array<uint64_t, 2>
HashPieces(const Pieces& pieces)
{
    const std::unique_ptr<XXH3_state_t, decltype(&XXH3_freeState)> state(XXH3_createState(),
                                                                         XXH3_freeState);
    XXH3_128bits_reset(state.get());
    for (const std::string_view piece : pieces)
    {
        XXH3_128bits_update(state.get(), piece.data(), piece.size());
    }
    const XXH128_hash_t hash = XXH3_128bits_digest(state.get());
    return {hash.high64, hash.low64};
}

/// The folder may be one of the user's own, whose other files are not ours to evict.
bool
IsEntry(const fs::path& path)
{
    const std::string name = path.filename();
    return name.find_first_not_of("0123456789abcdef") == NAME_LENGTH &&
           name.compare(NAME_LENGTH, 9, ".mr-fdpf-") == 0;
}

bool
WriteAll(int file, std::string_view bytes)
{
    while (!bytes.empty())
    {
        const ssize_t written = write(file, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR)
        {
            return false;
        }
        bytes.remove_prefix(std::max<ssize_t>(written, 0));
    }
    return true;
}

void
RemoveIfAbandoned(const fs::path& draft)
{
    const int file = open(draft.c_str(), O_RDWR | O_CLOEXEC);
    if (file >= 0)
    {
        if (flock(file, LOCK_EX | LOCK_NB) == 0)
        {
            unlink(draft.c_str());
        }
        close(file);
    }
}

} // namespace

std::optional<fs::path>
CacheEntry::FindFolder(const Settings& settings)
{
    const std::string word = NormalizeName(settings.cache);
    if (word == "off")
    {
        return std::nullopt;
    }
    const char* caches = std::getenv("XDG_CACHE_HOME");
    const char* home = std::getenv("HOME");
    if (home && settings.cache.rfind("~/", 0) == 0)
    {
        return home + settings.cache.substr(1);
    }
    if (word != "auto" && !word.empty())
    {
        return settings.cache;
    }
    if (caches && caches[0] == '/')
    {
        return fs::path(caches) / "mr-fdpf";
    }
    return home ? std::optional(fs::path(home) / ".cache/mr-fdpf") : std::nullopt;
}

CacheEntry::CacheEntry(const Settings& settings, const std::string& kind, const Pieces& key)
    : m_key(HashPieces(key)),
      m_limit(settings.cacheLimit)
{
    if (const std::optional<fs::path> folder = FindFolder(settings))
    {
        m_path = *folder / Concat(std::hex,
                                  std::setfill('0'),
                                  std::setw(16),
                                  m_key[0],
                                  std::setw(16),
                                  m_key[1],
                                  ".mr-fdpf-",
                                  kind);
        m_draftPath = m_path.string() + ".draft";
    }
}

CacheEntry::~CacheEntry()
{
    if (m_draft >= 0)
    {
        unlink(m_draftPath.c_str());
        close(m_draft);
    }
}

void
CacheEntry::Warn(const std::string& cause) const
{
    const std::string folder = m_path.parent_path();
    WarnOnce("cache " + folder,
             Concat("cannot write to the cache ",
                    folder,
                    ": ",
                    cause,
                    ". Results are right, but will be computed again; see ",
                    DescribeOption("Cache")));
}

std::optional<SharedBytes>
CacheEntry::Find() const
{
    const int file = open(m_path.c_str(), O_RDONLY | O_CLOEXEC);
    if (file < 0)
    {
        return std::nullopt;
    }
    struct stat status = {};
    fstat(file, &status);
    const auto size = static_cast<size_t>(status.st_size);
    void* mapped =
        size < sizeof(Header) ? MAP_FAILED : mmap(nullptr, size, PROT_READ, MAP_SHARED, file, 0);
    close(file);
    if (mapped == MAP_FAILED)
    {
        return std::nullopt;
    }
    const char* start = static_cast<const char*>(mapped);
    SharedBytes result{{start + sizeof(Header), size - sizeof(Header)},
                       std::shared_ptr<void>(mapped, [size](void* at) { munmap(at, size); })};
    Header expected;
    std::memcpy(expected.checksum.data(), start + offsetof(Header, checksum), sizeof(Hash));
    expected.key = m_key;
    expected.bytes = result.view.size();
    // A tree that comes and goes with the memory limit is summed only once while its file stays.
    static std::set<std::tuple<ino_t, time_t, long, Hash>> verified;
    const auto stamp = [&] {
        return std::tuple(status.st_ino,
                          status.st_ctim.tv_sec,
                          status.st_ctim.tv_nsec,
                          expected.checksum);
    };
    if (!expected.Matches(start) ||
        (verified.erase(stamp()) == 0 && HashPieces({result.view}) != expected.checksum))
    {
        WarnOnce("damaged cache",
                 Concat(m_path.string(), " is damaged or of another format, and is rebuilt"));
        return std::nullopt;
    }
    constexpr size_t WORTH_REMEMBERING = size_t{16} << 20;
    utimensat(AT_FDCWD, m_path.c_str(), nullptr, 0); // Eviction goes by the last use
    if (size > WORTH_REMEMBERING && stat(m_path.c_str(), &status) == 0)
    {
        verified.insert(stamp());
    }
    return result;
}

bool
CacheEntry::LockDraft()
{
    std::error_code error;
    fs::create_directories(m_path.parent_path(), error);
    for (;;)
    {
        const int file = open(m_draftPath.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
        int locked = -1;
        while (file >= 0 && (locked = flock(file, LOCK_EX)) != 0 && errno == EINTR)
        {
        }
        if (locked != 0)
        {
            Warn(std::strerror(errno));
            close(file);
            return false;
        }
        // Whoever held the lock before has renamed or removed the file that we waited on.
        struct stat held = {};
        struct stat named = {};
        if (fstat(file, &held) == 0 && stat(m_draftPath.c_str(), &named) == 0 &&
            held.st_ino == named.st_ino)
        {
            m_draft = file;
            return true;
        }
        close(file);
    }
}

std::optional<SharedBytes>
CacheEntry::FindOrClaim()
{
    if (m_path.empty())
    {
        return std::nullopt;
    }
    std::optional<SharedBytes> found = Find();
    return found || !LockDraft() ? found : Find();
}

void
CacheEntry::MakeRoom(uint64_t bytes) const
{
    // A band has many small entries, and listing a full folder for each would take longer than it.
    constexpr double UNLISTED_SHARE = 1e-3;
    static std::map<fs::path, double> unlisted;
    const auto [since, isFirst] = unlisted.try_emplace(m_path.parent_path(), 0);
    since->second += static_cast<double>(bytes);
    if (!isFirst && since->second < UNLISTED_SHARE * m_limit)
    {
        return;
    }
    since->second = 0;
    std::vector<std::tuple<fs::file_time_type, uintmax_t, fs::path>> entries;
    auto total = static_cast<double>(bytes) + UNLISTED_SHARE * m_limit;
    std::error_code error;
    for (fs::directory_iterator file(m_path.parent_path(), error), end; !error && file != end;
         file.increment(error))
    {
        std::error_code vanished;
        const uintmax_t size = file->file_size(vanished);
        if (vanished || !IsEntry(file->path()) || file->path() == m_draftPath ||
            file->path() == m_path)
        {
            continue;
        }
        if (file->path().extension() == ".draft")
        {
            RemoveIfAbandoned(file->path());
            continue;
        }
        entries.emplace_back(file->last_write_time(vanished), size, file->path());
        total += static_cast<double>(size);
    }
    std::sort(entries.begin(), entries.end());
    for (auto entry = entries.begin(); entry != entries.end() && total > m_limit; ++entry)
    {
        fs::remove(std::get<fs::path>(*entry), error);
        total -= static_cast<double>(std::get<uintmax_t>(*entry));
    }
}

bool
CacheEntry::Store(const Pieces& result)
{
    if (m_draft < 0)
    {
        return false;
    }
    Header header;
    header.key = m_key;
    header.checksum = HashPieces(result);
    for (const std::string_view piece : result)
    {
        header.bytes += piece.size();
    }
    const uint64_t bytes = sizeof(header) + header.bytes;
    if (static_cast<double>(bytes) > m_limit)
    {
        Warn(Concat("an entry of ",
                    FormatQuantity(static_cast<double>(bytes), "B"),
                    " is over ",
                    DescribeOption("CacheLimit")));
        return false;
    }
    MakeRoom(bytes);
    // The simulation's own output needs the disk more, and a file over the size limit would kill
    // it.
    std::error_code error;
    rlimit largest{};
    getrlimit(RLIMIT_FSIZE, &largest);
    if (fs::space(m_path.parent_path(), error).available / 2 < bytes || largest.rlim_cur < bytes)
    {
        Warn("no space is left");
        return false;
    }
    bool written = ftruncate(m_draft, 0) == 0 &&
                   WriteAll(m_draft, {reinterpret_cast<const char*>(&header), sizeof(header)});
    for (const std::string_view piece : result)
    {
        written = written && WriteAll(m_draft, piece);
    }
    if (!written || std::rename(m_draftPath.c_str(), m_path.c_str()) != 0)
    {
        Warn(std::strerror(errno));
        return false;
    }
    close(m_draft);
    m_draft = -1;
    return true;
}

std::string
Digest(const Pieces& pieces)
{
    const std::array<uint64_t, 2> hash = HashPieces(pieces);
    return {reinterpret_cast<const char*>(hash.data()), sizeof(hash)};
}

std::string
IdentifyBuild()
{
    static const char anchor = 0;
    Dl_info library{};
    struct stat status = {};
    if (dladdr(&anchor, &library) == 0 || stat(library.dli_fname, &status) != 0)
    {
        stat("/proc/self/exe", &status);
    }
    return Concat(status.st_size, ' ', status.st_mtim.tv_sec, ' ', status.st_mtim.tv_nsec);
}

} // namespace mrfdpf
