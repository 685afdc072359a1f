#include "base/diagnostics.h"
#include "state-flags.h"
#include "tool/commands.h"

#include <iomanip>
#include <iostream>

namespace
{

using namespace mrfdpf;

constexpr int EXIT_BAD_INPUT = 2;

void
PrintUsage(std::ostream& out, const std::vector<Command>& commands)
{
    out << "The radio channel of a floor plan.\n\n"
           "Usage: mr-fdpf COMMAND --scene=FILE --frequency=2.437GHz [flags]\n\n";
    for (const Command& command : commands)
    {
        out << "  " << std::left << std::setw(12) << command.name << command.summary << '\n';
    }
    out << "\nmr-fdpf COMMAND --help lists a command's flags.\n";
}

int
Run(const std::vector<std::string>& words)
{
    std::vector<Command> commands{MakeInspectCommand(),
                                  MakeConvertCommand(),
                                  MakeLinksCommand(),
                                  MakeCoverageCommand(),
                                  MakeResponseCommand(),
                                  MakePathsCommand(),
                                  MakeStatsCommand(),
                                  MakeCalibrateCommand(),
                                  MakePrecomputeCommand()};
    for (Command& command : commands)
    {
        command.flags = command.name == "convert" ? command.flags : WithStateFlags(command.flags);
    }
    const auto isHelp = [](const std::string& word) { return word == "--help" || word == "-h"; };
    if (words.empty() || isHelp(words[0]) || words[0] == "help")
    {
        PrintUsage(words.empty() ? std::cerr : std::cout, commands);
        return words.empty() ? EXIT_BAD_INPUT : EXIT_SUCCESS;
    }
    if (words[0] == "--version")
    {
        std::cout << "mr-fdpf " << MR_FDPF_VERSION << '\n';
        return EXIT_SUCCESS;
    }
    std::vector<std::string> names;
    for (const Command& command : commands)
    {
        names.push_back(command.name);
        if (command.name != words[0])
        {
            continue;
        }
        if (std::any_of(words.begin(), words.end(), isHelp))
        {
            std::cout << command.summary << ".\n\n" << Arguments::Describe(command.flags);
            return EXIT_SUCCESS;
        }
        command.run(Arguments(command.flags, {words.begin() + 1, words.end()}));
        if (!std::cout.flush())
        {
            throw std::runtime_error("cannot write to standard output");
        }
        return EXIT_SUCCESS;
    }
    throw InputError(Concat("unknown command ", Quote(words[0]), "; ", Suggest(words[0], names)));
}

} // namespace

int
main(int argc, char** argv)
{
    try
    {
        return Run({argv + 1, argv + argc});
    }
    catch (const std::bad_alloc&)
    {
        std::cerr << "mr-fdpf: error: the machine ran out of memory; lower --memory-limit\n";
    }
    catch (const std::exception& error)
    {
        std::cerr << "mr-fdpf: error: " << error.what() << '\n';
        return dynamic_cast<const InputError*>(&error) ? EXIT_BAD_INPUT : EXIT_FAILURE;
    }
    return EXIT_FAILURE;
}
