#include "base/text.h"
#include "support/program.h"

#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <set>

namespace mrfdpf::cache_test
{
namespace
{

namespace fs = std::filesystem;

const std::string OFFICE = " --scene=office.csv --frequency=2.437GHz --frequency-scale=2 ";
const std::string RESPOND =
    "mr-fdpf response --tx=1,1,1 --rx=7,4,1 --points=3 --method=interpolate";
// Open MPI leaks from plug-ins that it unloads, which no suppression can name.
const std::string MPIRUN = "ASAN_OPTIONS=detect_leaks=0 mpirun --allow-run-as-root --oversubscribe "
                           "--mca btl self,vader -n 2 ";

std::set<fs::path>
ListFiles(Law& law, const std::string& folder, const std::string& kind = "")
{
    std::set<fs::path> files;
    for (const fs::path& file : fs::directory_iterator(law.GetPath(folder)))
    {
        if (kind.empty() || file.extension() == ".mr-fdpf-" + kind)
        {
            files.insert(file);
        }
    }
    return files;
}

/// @return the answer without a cache, which each cached run must repeat to the last digit
std::string
Prepare(Law& law)
{
    law.Write("office.csv", OFFICE_CSV);
    return RunShell(law, RESPOND + OFFICE + "--cache=off").output;
}

int
CountBuilt(const Outcome& outcome)
{
    return nlohmann::json::parse(outcome.output)["built"];
}

void
CacheIsOnByDefaultAndKeyedByContent(Law& law)
{
    const std::string fresh = Prepare(law);
    law.Expect(!fs::exists(law.GetPath("cache")), "off wrote a cache");
    law.Expect(RunShell(law, RESPOND + OFFICE).output == fresh, "the first run");
    law.Expect(RunShell(law, RESPOND + OFFICE).output == fresh, "the second run");
    const std::string one = "mr-fdpf precompute --bandwidth=0" + OFFICE;
    law.Expect(CountBuilt(RunShell(law, one)) == 0, "the tree was not found");
    law.Expect(CountBuilt(RunShell(law, one + "--points-per-wavelength=7")) == 1,
               "another setting");
    law.Expect(CountBuilt(RunShell(law, one + "--precision=double")) == 1, "another precision");
    law.Expect(CountBuilt(RunShell(law, "sed -i s/brick/wood/ office.csv && " + one)) == 1,
               "another wall");
}

void
DamagedEntriesAreRebuilt(Law& law)
{
    const std::string fresh = Prepare(law);
    RunShell(law, RESPOND + OFFICE + "--cache=c");
    const std::set<fs::path> files = ListFiles(law, "c", "tree");
    const auto overwrite = [](const fs::path& file, std::streamoff at) {
        std::fstream(file, std::ios::in | std::ios::out | std::ios::binary).seekp(at) << "\x7F\x7F";
    };
    // A sound table would spare its tree from being read.
    for (const fs::path& table : ListFiles(law, "c", "table"))
    {
        overwrite(table, fs::file_size(table) - 9);
    }
    auto file = files.begin();
    overwrite(*file, fs::file_size(*file) - 99);
    overwrite(*++file, 8); // The format version
    fs::resize_file(*++file, 100000);
    fs::resize_file(*++file, 0);
    const Outcome mended = RunShell(law, RESPOND + OFFICE + "--cache=c");
    law.Expect(mended.output == fresh, "the answer");
    law.ExpectText(mended.errors, {"damaged"});
    law.Expect(CountBuilt(RunShell(
                   law,
                   Concat("mr-fdpf precompute --cache=c --trees=", files.size(), OFFICE))) == 0,
               "still damaged");
}

void
BadDiskGivesAWarningAndTheAnswer(Law& law)
{
    const std::string fresh = Prepare(law);
    for (const std::string& command :
         {Concat(RESPOND, OFFICE, "--cache=office.csv/c"),
          Concat("ulimit -f 100 && ", RESPOND, OFFICE, "--cache=full")})
    {
        const Outcome outcome = RunShell(law, command);
        law.Expect(outcome.output == fresh, command);
        law.ExpectText(outcome.errors, {"warning", "cannot write to the cache"});
    }
    law.Expect(ListFiles(law, "full").size() ==
                   ListFiles(law, "full", "table").size() + ListFiles(law, "full", "links").size(),
               "a draft was left");
}

void
EvictionKeepsTheCapAndOtherFiles(Law& law)
{
    const std::string fresh = Prepare(law);
    RunShell(law, "mkdir c && head -c 40000000 /dev/zero > c/thesis.tex");
    law.Expect(RunShell(law, RESPOND + OFFICE + "--cache=c --cache-limit=30MB").output == fresh,
               "answer");
    double bytes = -40e6;
    for (const fs::path& file : ListFiles(law, "c"))
    {
        bytes += static_cast<double>(fs::file_size(file));
    }
    law.ExpectNear(bytes, 20e6, 10e6, "bytes of entries, beside the user's file");
}

void
ParallelRunsBuildEachTreeOnce(Law& law)
{
    Prepare(law);
    const std::string run = "mr-fdpf precompute --trees=8" + OFFICE;
    RunShell(law, run + ">a & " + run + ">b & " + run + ">c; wait");
    int built = 0;
    for (const char* file : {"a", "b", "c"})
    {
        built += CountBuilt({0, ReadFile(law.GetPath(file)), {}});
    }
    law.ExpectNear(built, 8, 0, "trees built");
}

void
KilledWriterIsResumedOnTwoRanks(Law& law)
{
    const std::string fresh = Prepare(law);
    const std::string run = "mr-fdpf precompute --trees=8 --also-band=1.9GHz,0" + OFFICE;
    // Stops the run until it is caught with a whole entry and a part of another, then kills it.
    RunShell(law,
             "for try in $(seq 50); do rm -rf two; " + run +
                 "--cache=two >/dev/null & "
                 "while kill -STOP $! 2>/dev/null && [ $(ls two 2>/dev/null | wc -l) -lt 9 ]; do "
                 "if [ -n \"$(find two -name '*.draft' -size +0 2>/dev/null)\" ] && ls two/*-tree; "
                 "then kill -KILL $!; wait; exit 0; fi; kill -CONT $!; sleep 0.002; done; "
                 "kill -KILL $!; wait; done; exit 1");
    const int whole = static_cast<int>(ListFiles(law, "two").size()) - 1;
    law.ExpectNear(CountBuilt(RunShell(law, MPIRUN + run + "--cache=two")),
                   9 - whole,
                   0,
                   "trees resumed");
    RunShell(law, run + "--cache=one && diff -r one two");
    law.Expect(RunShell(law, RESPOND + OFFICE + "--cache=two").output == fresh, "the answer");
}

const std::string NODES_CSV = "x,y,z\n1,1,1\n7,4,1\n";

void
KilledRunResumesItsLinksOnTwoRanks(Law& law)
{
    const std::string fresh = Prepare(law);
    law.Write("nodes.csv", NODES_CSV);
    const std::string run = "mr-fdpf precompute --nodes=nodes.csv --trees=8" + OFFICE;
    const int needed = CountBuilt(RunShell(law, run + "--cache=whole"));
    // What a kill leaves: the means, some tables, and a part of another.
    RunShell(law,
             "mkdir part && cp whole/*-links $(ls whole/*-table | head -n 3) part && for f in $(ls "
             "whole/*-table "
             "| tail -n 1); do head -c 70 $f > part/$(basename $f).draft; done");
    law.ExpectNear(CountBuilt(RunShell(law, MPIRUN + run + "--cache=part")),
                   needed - 3,
                   0,
                   "trees built");
    const Outcome outcome = RunShell(law, "rm part/*-tree && " + RESPOND + OFFICE + "--cache=part");
    law.Expect(outcome.output == fresh, "the answer");
    law.Expect(ListFiles(law, "part", "tree").empty(), "the tables did not serve");
    law.Write("nodes.csv", "x,y,z\n1,1,1\n");
    law.ExpectText(RunShell(law, run, 2).errors, {"nodes.csv", "two nodes"});
}

double
MeasurePeakBytes(Law& law, const std::string& command, std::string* output = nullptr)
{
    const Outcome outcome = RunShell(law, "env time -f %M -o peak " + command);
    if (output)
    {
        *output = outcome.output;
    }
    return 1024 * ParseNumber(ReadFile(law.GetPath("peak"))).value_or(NAN);
}

void
MemoryLimitBoundsTheProcess(Law& law)
{
    law.Write("office.csv", OFFICE_CSV);
    const std::string command =
        RESPOND + " --scene=office.csv --frequency=2.437GHz --bandwidth=160MHz ";
    std::string fresh;
    law.ExpectAtLeast(MeasurePeakBytes(law, command + "--cache=off", &fresh),
                      3e8,
                      "without a limit");
    for (const char* cache : {"--cache=off", "--cache=c", "--cache=c"})
    {
        std::string output;
        const double peak =
            MeasurePeakBytes(law, command + "--memory-limit=180MB " + cache, &output);
        if (RESIDENT_MEMORY_IS_OURS)
        {
            law.ExpectAtMost(peak, 180e6, cache);
        }
        law.Expect(output == fresh, "the answer");
    }
}

void
InspectEstimatesTheMemory(Law& law)
{
    law.Write("office.csv", OFFICE_CSV);
    law.Write("link.csv", "tx_x,tx_y,tx_z,rx_x,rx_y,rx_z\n1,1,1,7,4,1\n");
    for (const char* frequency : {"2.437GHz", "5.5GHz"})
    {
        const std::string flags = Concat(" --cache=off --scene=office.csv --frequency=", frequency);
        const double estimate =
            nlohmann::json::parse(RunShell(law, "mr-fdpf inspect" + flags).output)["memory_bytes"];
        const double peak = MeasurePeakBytes(law, "mr-fdpf links --links=link.csv" + flags);
        if (RESIDENT_MEMORY_IS_OURS)
        {
            law.ExpectNear(estimate / peak, 1, 0.3, frequency);
        }
    }
}

void
InspectForecastsABand(Law& law)
{
    law.Write("office.csv", OFFICE_CSV);
    std::string nodes = "x,y,z\n";
    for (int i = 0; i < 10; ++i)
    {
        nodes += Concat(0.5 + 0.7 * i, ',', 0.5 + 0.4 * (i * 3 % 10), ",1\n");
    }
    law.Write("nodes.csv", nodes);
    const std::string flags = " --scene=office.csv --frequency=5.21GHz --bandwidth=80MHz --cache=c";
    const auto band =
        nlohmann::json::parse(RunShell(law, "mr-fdpf inspect --nodes=10" + flags).output)["band"];
    const double peak =
        MeasurePeakBytes(law, "mr-fdpf precompute --nodes=nodes.csv" + flags + " 2>bar");
    if (RESIDENT_MEMORY_IS_OURS)
    {
        law.ExpectNear(band["memory_bytes"].get<double>() / peak, 1, 0.3, "memory");
    }
    double bytes = 0;
    for (const fs::path& file : ListFiles(law, "c"))
    {
        bytes += static_cast<double>(fs::file_size(file));
    }
    law.ExpectNear(band["disk_bytes"].get<double>() / bytes, 1, 0.3, "disk");
    const std::string bar = ReadFile(law.GetPath("bar"));
    law.ExpectAtMost(static_cast<double>(std::count(bar.begin(), bar.end(), '[')),
                     1,
                     "progress bars");
}

void
SecondSimulationNeedsNoTree(Law& law)
{
    law.Write("office.csv", OFFICE_CSV);
    const std::string run = "mr-fdpf-wifi --scene=office.csv --seconds=0.05";
    const std::string first = RunShell(law, run).output;
    law.Expect(RunShell(law, "rm cache/mr-fdpf/*-tree && " + run).output == first, "the results");
    law.Expect(ListFiles(law, "cache/mr-fdpf").size() == 1, "a tree was built");
}

const LawSuite SUITE("cache",
                     {LAW(CacheIsOnByDefaultAndKeyedByContent),
                      LAW(DamagedEntriesAreRebuilt),
                      LAW(BadDiskGivesAWarningAndTheAnswer),
                      LAW(EvictionKeepsTheCapAndOtherFiles),
                      LAW(ParallelRunsBuildEachTreeOnce),
                      LAW(KilledWriterIsResumedOnTwoRanks),
                      LAW(KilledRunResumesItsLinksOnTwoRanks),
                      LAW(InspectEstimatesTheMemory),
                      LAW(InspectForecastsABand),
                      LAW(SecondSimulationNeedsNoTree),
                      LAW(MemoryLimitBoundsTheProcess)});

} // namespace
} // namespace mrfdpf::cache_test
