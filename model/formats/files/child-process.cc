#include "formats/files/child-process.h"

#include "base/diagnostics.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <fcntl.h>
#include <fstream>
#include <poll.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace mrfdpf
{
namespace
{

constexpr rlim_t READER_BYTES = 1500000000;
constexpr unsigned READER_SECONDS = 40;
constexpr char READER_SUCCEEDED = 'S';
constexpr char READER_REFUSED = 'R';

/// @return the bytes that a process has mapped, and those that are resident; 0 where that is
/// unknown
std::pair<rlim_t, rlim_t>
MeasureProcess(pid_t process)
{
    rlim_t mapped = 0;
    rlim_t resident = 0;
    std::ifstream(Concat("/proc/", process, "/statm")) >> mapped >> resident;
    return {mapped * sysconf(_SC_PAGESIZE), resident * sysconf(_SC_PAGESIZE)};
}

void
CapThisProcess()
{
    const rlim_t mapped = MeasureProcess(getpid()).first;
    rlimit limit{};
    if (mapped > 0 && getrlimit(RLIMIT_AS, &limit) == 0)
    {
        limit.rlim_cur = std::min(limit.rlim_cur, mapped + READER_BYTES * 3 / 2);
        setrlimit(RLIMIT_AS, &limit);
    }
    const rlimit none{};
    setrlimit(RLIMIT_CORE, &none);
    sigset_t blocked;
    sigemptyset(&blocked);
    sigprocmask(SIG_SETMASK, &blocked, nullptr);
    for (const int number : {SIGALRM, SIGABRT, SIGSEGV, SIGBUS, SIGFPE})
    {
        std::signal(number, SIG_DFL);
    }
    alarm(READER_SECONDS);
    dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
    std::locale::global(std::locale::classic());
}

std::string
DescribeCaps()
{
    return Concat("the limit of ",
                  static_cast<double>(READER_BYTES) / 1e9,
                  " GB and ",
                  READER_SECONDS,
                  " s for reading one file");
}

/// The last byte tells the outcome, so a reply that is cut short has none.
[[noreturn]] void
AnswerParent(int pipe, const std::string& file, const std::function<std::string()>& work)
{
    CapThisProcess();
    std::string reply;
    char outcome = READER_REFUSED;
    try
    {
        reply = work();
        outcome = READER_SUCCEEDED;
    }
    catch (const InputError& error)
    {
        reply = error.what();
    }
    catch (const std::bad_alloc&)
    {
        reply = file + ": the file needs more than " + DescribeCaps();
    }
    catch (const std::exception& error)
    {
        reply = file + ": the file is damaged: " + Quote(error.what());
    }
    reply += outcome;
    for (size_t sent = 0; sent < reply.size();)
    {
        const ssize_t count = write(pipe, reply.data() + sent, reply.size() - sent);
        if (count < 0 && errno != EINTR)
        {
            _exit(1);
        }
        sent += std::max<ssize_t>(count, 0);
    }
    _exit(0);
}

/// Stops a child that grows past the limit, since some libraries go on without the memory they ask
/// for.
std::string
AwaitReply(int pipe, pid_t child)
{
    const rlim_t most = MeasureProcess(getpid()).second + READER_BYTES;
    std::string reply;
    std::array<char, 1 << 16> chunk{};
    for (pollfd waiting{pipe, POLLIN, 0};;)
    {
        if (poll(&waiting, 1, 50) <= 0)
        {
            if (MeasureProcess(child).second > most)
            {
                kill(child, SIGKILL);
            }
            continue;
        }
        const ssize_t count = read(pipe, chunk.data(), chunk.size());
        if (count == 0 || (count < 0 && errno != EINTR))
        {
            return reply;
        }
        reply.append(chunk.data(), std::max<ssize_t>(count, 0));
    }
}

} // namespace

std::string
RunInChild(const std::string& file, const std::function<std::string()>& work)
{
    std::array<int, 2> ends{-1, -1};
    const pid_t child = pipe(ends.data()) == 0 ? fork() : -1;
    if (child == 0)
    {
        close(ends[0]);
        AnswerParent(ends[1], file, work);
    }
    const int cause = errno;
    close(ends[1]);
    std::string reply = child > 0 ? AwaitReply(ends[0], child) : "";
    close(ends[0]);
    if (child < 0)
    {
        Location{file}.Fail("cannot start a process to read the file: ", std::strerror(cause));
    }
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
    {
    }
    if (status != 0 || reply.empty())
    {
        Location{file}.Fail("the reader stopped: the file is damaged, or needs more than ",
                            DescribeCaps());
    }
    const char outcome = reply.back();
    reply.pop_back();
    if (outcome != READER_SUCCEEDED)
    {
        throw InputError(reply);
    }
    return reply;
}

} // namespace mrfdpf
