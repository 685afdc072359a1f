#include "base/progress-bar.h"
#include "base/units.h"
#include "channel/channel.h"
#include "channel/engine-choice.h"
#include "channel/forecast.h"
#include "formats/table.h"
#include "state-flags.h"
#include "store/disk-cache.h"
#include "store/tree-series.h"
#include "tool/commands.h"
#include "tool/json.h"
#include "tool/ranks.h"

#include <iostream>

namespace mrfdpf
{
namespace
{

/// @return the settings of each band and plan that the flags name
std::vector<Settings>
ListJobs(const Arguments& arguments)
{
    std::vector<Settings> jobs{arguments.GetSettings()};
    for (const std::string& band : arguments.GetList("also-band"))
    {
        Settings& job = jobs.emplace_back(arguments.GetSettings());
        const size_t comma = band.find(',');
        job.Set("Frequency", band.substr(0, comma));
        if (comma != std::string::npos)
        {
            job.Set("Bandwidth", band.substr(comma + 1));
        }
    }
    const std::vector<Settings> bands = jobs;
    for (const std::string& scene : arguments.GetList("also-scene"))
    {
        for (const Settings& band : bands)
        {
            jobs.emplace_back(band).scene = scene;
        }
    }
    return jobs;
}

/// @return the nodes that the flags name, with the antennas of the spectrum model
std::vector<End>
ReadNodes(const Arguments& arguments, double frequency)
{
    const size_t antennas = arguments.GetCount("antennas", 1, 256);
    const Table table(arguments.GetText("nodes"), {"x", "y", "z"});
    const auto array =
        antennas > 1 ? Antenna::MakeVertical(Antenna::LineUp(antennas, frequency)) : nullptr;
    std::vector<End> nodes;
    for (const Table::Row& row : table.GetRows())
    {
        nodes
            .emplace_back(Position{table.GetNumber(row, "x"),
                                   table.GetNumber(row, "y"),
                                   table.GetNumber(row, "z")})
            .antenna = array;
    }
    if (nodes.size() < 2)
    {
        throw InputError(arguments.GetText("nodes") + ": a link needs at least two nodes");
    }
    return nodes;
}

/// One band of one scene.
struct Job
{
    std::shared_ptr<Channel> channel;
    std::vector<End> nodes; ///< With none, the trees themselves are stored
    std::vector<double> offsets;
    size_t trees{0};
    double bytes{0};

    Job(const Arguments& arguments, const Settings& settings)
        : channel(OpenChannel(arguments, settings)),
          nodes(arguments.Has("nodes") ? ReadNodes(arguments, settings.frequency)
                                       : std::vector<End>())
    {
        const size_t wanted = arguments.GetCount("trees", 0, 1000);
        channel->Expect(nodes);
        // Of the trees that links are likely to need, those that they may not are left to them.
        offsets = nodes.empty() || wanted > 0
                      ? channel->GetBandSolver(0).ListOffsets(wanted)
                      : channel->ListTrees(CountDistinctLinks(nodes.size(), 0) / 4);
        trees = offsets.size() * ListSizings(channel->GetScene(), settings).size();
        const double sources =
            nodes.empty() ? 0 : static_cast<double>(nodes.size() * nodes[0].CountRadiators());
        bytes = static_cast<double>(offsets.size()) *
                (StoresTrees() ? channel->GetEngine().GetOutline().treeBytes
                               : sources * sources * sizeof(Complex));
    }

    bool StoresTrees() const
    {
        const Settings& settings = channel->GetSettings();
        // These solve a link from the trees themselves.
        return nodes.empty() || settings.method == BandMethod::KRYLOV ||
               settings.method == BandMethod::SERIES ||
               (!settings.IsInSpace() && !channel->GetScene().GetStoreys().empty());
    }

    /// @return whether the cache took it
    bool Store(double offset) const
    {
        Engine& engine = channel->GetEngine();
        return StoresTrees() ? engine.StoreTree(offset) : engine.StoreLinks(offset);
    }

    void SolveLinks(const Ranks& ranks) const
    {
        for (size_t i = ranks.GetIndex(); i < nodes.size(); i += ranks.GetCount())
        {
            for (size_t j = 0; j < i; ++j)
            {
                channel->GetExcess(nodes[i], nodes[j], {0, 0, {channel->GetSettings().frequency}});
            }
        }
    }
};

void
Precompute(const Arguments& arguments)
{
    const Settings& settings = arguments.GetSettings();
    const std::optional<std::filesystem::path> folder = CacheEntry::FindFolder(settings);
    if (!folder || settings.method == BandMethod::EXACT)
    {
        throw InputError(
            "precompute fills the cache, which --cache=off and --method=exact do not use");
    }
    std::vector<Job> jobs;
    size_t trees = 0;
    double bytes = 0;
    for (const Settings& one : ListJobs(arguments))
    {
        const Job& job = jobs.emplace_back(arguments, one);
        trees += job.trees;
        bytes += job.bytes;
        if (bytes > settings.cacheLimit)
        {
            throw InputError(Concat("the trees need at least ",
                                    FormatQuantity(bytes, "B"),
                                    " on disk; raise ",
                                    DescribeOption("CacheLimit"),
                                    ", here and in the simulation"));
        }
    }
    const Ranks ranks;
    {
        ProgressBar bar(Concat(trees, " trees"), settings.showProgress && ranks.GetIndex() == 0);
        bar.ExpectParts(static_cast<double>(trees) / ranks.GetCount());
        int turn = 0;
        for (const Job& job : jobs)
        {
            job.channel->ExpectFaded(job.nodes);
            for (const double offset : job.offsets)
            {
                if (turn++ % ranks.GetCount() == ranks.GetIndex() && !job.Store(offset))
                {
                    throw InputError("cannot fill the cache " + folder->string());
                }
            }
        }
        // The few links that ring longest ask for more, which the first rank to need it builds.
        for (const Job& job : jobs)
        {
            if (!job.StoresTrees())
            {
                job.SolveLinks(ranks);
            }
        }
        bar.Update(1);
    }
    const int built = ranks.SumAndFinish(static_cast<int>(TreeSeries::CountBuilt()));
    if (ranks.GetIndex() == 0)
    {
        std::cout << FormatJson({{"cache", folder->string()},
                                 {"ranks", ranks.GetCount()},
                                 {"trees", trees},
                                 {"built", built},
                                 {"bytes", std::llround(bytes)}});
    }
}

} // namespace

Command
MakePrecomputeCommand()
{
    return {"precompute",
            "Fill the cache with a band's links or trees, alone or under mpirun",
            {{"nodes", "A CSV of x,y,z. The links among these are stored, in place of the trees"},
             {"antennas", "Elements at each of those nodes [1]"},
             {"trees", "How many to interpolate each band from [what most links need]"},
             {"also-band", "Another band, as 5.21GHz,80MHz", Flag::Kind::LIST},
             {"also-scene", "Another scene, solved in each band", Flag::Kind::LIST}},
            Precompute};
}

} // namespace mrfdpf
