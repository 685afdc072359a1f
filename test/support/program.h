#ifndef MR_FDPF_TEST_SUPPORT_PROGRAM_H
#define MR_FDPF_TEST_SUPPORT_PROGRAM_H

#include "formats/files/text-file.h"
#include "formats/table.h"
#include "support/fixtures.h"

#include <sys/wait.h>

namespace mrfdpf
{

struct Outcome
{
    int status{0};
    std::string output;
    std::string errors;
};

/// Runs a shell command in the case's folder, with the built programs on the path.
inline Outcome
RunShell(Law& law, const std::string& command, int expectedStatus = 0)
{
    const int status = std::system(Concat("cd '",
                                          law.GetPath(""),
                                          "' && export XDG_CACHE_HOME=\"$PWD/cache\" PATH='",
                                          MR_FDPF_BUILD_DIR,
                                          "/bin':\"$PATH\" && (",
                                          command,
                                          ") >stdout 2>stderr")
                                       .c_str());
    Outcome outcome{WEXITSTATUS(status),
                    ReadFile(law.GetPath("stdout")),
                    ReadFile(law.GetPath("stderr"))};
    law.Expect(outcome.status == expectedStatus,
               Concat(command, " gave ", outcome.status, ": ", outcome.errors));
    return outcome;
}

inline std::vector<double>
ReadColumn(Law& law, const std::string& file, const std::string& column)
{
    const Table table(law.GetPath(file), {column});
    std::vector<double> values;
    for (const Table::Row& row : table.GetRows())
    {
        values.push_back(table.GetNumber(row, column));
    }
    return values;
}

} // namespace mrfdpf

#endif
