#ifndef MR_FDPF_FORMATS_FILES_CHILD_PROCESS_H
#define MR_FDPF_FORMATS_FILES_CHILD_PROCESS_H

#include "formats/files/archive.h"

#include <functional>

namespace mrfdpf
{

/**
 * Runs a reader in a child process with caps on its memory and time. A library's crash, hang or
 * greed then becomes an InputError, and its threads and global state never reach the simulation.
 * @param file that the work reads, for messages
 */
std::string RunInChild(const std::string& file, const std::function<std::string()>& work);

template <typename Result>
Result
ReadInChild(const std::string& file, const std::function<Result()>& read)
{
    Archive received(RunInChild(file, [&] {
        Result result = read();
        Archive sent;
        sent(result);
        return sent.TakeBytes();
    }));
    Result result;
    received(result);
    return result;
}

} // namespace mrfdpf

#endif
