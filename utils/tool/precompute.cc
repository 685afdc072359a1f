#include "channel/channel.h"
#include "channel/disk-cache.h"
#include "channel/forecast.h"
#include "channel/tree-series.h"
#include "channel/units.h"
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
    const size_t wanted = arguments.GetCount("trees", 0, 1000);
    std::vector<std::shared_ptr<Channel>> channels;
    for (const Settings& job : ListJobs(arguments))
    {
        channels.push_back(Channel::Open(job));
    }
    const Ranks ranks;
    size_t trees = 0;
    double bytes = 0;
    for (const std::shared_ptr<Channel>& channel : channels)
    {
        const std::vector<double> offsets = channel->GetBandSolver(0).ListTrees(wanted);
        const bool hasStoreys = channel->GetScene().GetStoreys().size() > 1;
        trees += offsets.size() *
                 (hasStoreys ? Forecast(channel->GetScene(), channel->GetSettings()).trees : 1);
        bytes += channel->GetEngine().GetOutline().treeBytes * static_cast<double>(offsets.size());
        if (bytes > settings.cacheLimit)
        {
            throw InputError(Concat("the trees need at least ",
                                    FormatQuantity(bytes, "B"),
                                    " on disk; raise ",
                                    DescribeOption("CacheLimit"),
                                    ", here and in the simulation"));
        }
    }
    int turn = 0;
    for (const std::shared_ptr<Channel>& channel : channels)
    {
        for (const double offset : channel->GetBandSolver(0).ListTrees(wanted))
        {
            if (turn++ % ranks.GetCount() == ranks.GetIndex() &&
                !channel->GetEngine().StoreTree(offset))
            {
                throw InputError("cannot fill the cache " + folder->string());
            }
        }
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
            "Fill the cache with a band's trees, alone or under mpirun",
            {{"trees", "How many to interpolate each band from [what most links need]"},
             {"also-band", "Another band, as 5.21GHz,80MHz", Flag::Kind::LIST},
             {"also-scene", "Another scene, solved in each band", Flag::Kind::LIST}},
            Precompute};
}

} // namespace mrfdpf
