#include "base/progress-bar.h"
#include "base/units.h"
#include "channel/channel.h"
#include "channel/engine-choice.h"
#include "channel/forecast.h"
#include "store/disk-cache.h"

#include <set>

namespace mrfdpf
{

bool
Channel::Expects(const std::vector<End>& ends) const
{
    std::set<Position> places;
    for (const End& end : m_expected)
    {
        places.insert(end.position);
    }
    return std::all_of(ends.begin(), ends.end(), [&](const End& end) {
        return places.count(end.position) > 0;
    });
}

std::vector<double>
Channel::ListTrees(double links)
{
    BandSolver& solver = GetBandSolver(0);
    return solver.ListOffsets(solver.ForecastOffsets(links));
}

void
Channel::Precompute(std::vector<End> ends, bool wideband, size_t walkers, std::vector<End> others)
{
    others.insert(others.begin(), ends.begin(), ends.end());
    Expect(others);
    m_toldOfCrowd.clear();
    const size_t links = ends.size() * (ends.size() - 1) / 2;
    ProgressBar bar(Concat(links,
                           links == 1 ? " link at " : " links at ",
                           FormatQuantity(m_settings.frequency, "Hz")),
                    m_settings.showProgress,
                    0);
    constexpr size_t WALKERS_TO_COVER_A_FLOOR = 3;
    if (wideband && links > 0)
    {
        const std::vector<double> offsets = ListTrees(CountDistinctLinks(ends.size(), walkers));
        bar.ExpectParts(static_cast<double>(offsets.size()));
        GetEngine().HoldTrees(walkers > 0 ? offsets : std::vector<double>{});
    }
    else if (walkers >= WALKERS_TO_COVER_A_FLOOR)
    {
        bar.ExpectParts(2);
        GetEngine().PrepareForWalks();
    }
    else
    {
        constexpr double LINKS_PER_TREE = 1000;
        bar.ExpectParts(1 + static_cast<double>(links) / LINKS_PER_TREE);
    }
    if (wideband && m_settings.IsInSpace())
    {
        // The tree of the means can then make way for those of the band.
        KeepMeans(ends, [](const End&, const End&) {});
    }
    double done = 0;
    KeepMeans(std::move(ends), [&](const End& a, const End& b) {
        if (wideband)
        {
            GetExcess(a, b, {0, 0, {m_settings.frequency}});
        }
        // Across a band the time goes into the trees, which the first links need most of.
        bar.Update(std::pow(++done / static_cast<double>(links), wideband ? 4 : 1));
    });
}

void
Channel::ExpectFaded(const std::vector<End>& ends)
{
    Expect(ends);
    if (m_settings.clutter > 0 && !m_settings.IsInSpace() && !m_scene.GetWalls().empty())
    {
        KeepMeans(ends, [](const End&, const End&) {});
    }
}

void
Channel::KeepMeans(std::vector<End> ends,
                   const std::function<void(const End&, const End&)>& afterEach)
{
    // So that any order of nodes finds the entry
    std::sort(ends.begin(), ends.end(), [](const End& a, const End& b) {
        return a.position < b.position;
    });
    std::vector<Position> positions;
    for (End& end : ends)
    {
        positions.push_back(end.position);
        end.isMoving = false;
    }
    const size_t links = positions.size() * (positions.size() - 1) / 2;
    const std::string scene = m_scene.GetFingerprint();
    const std::string solver =
        Concat(IdentifyBuild(), DescribeGrid(m_scene, m_settings.frequency, m_settings));
    CacheEntry entry(m_settings, "links", {solver, scene, ViewBytes(positions)});
    const std::optional<SharedBytes> stored = links > 0 ? entry.FindOrClaim() : std::nullopt;
    std::vector<double> means(links);
    if (stored)
    {
        stored->view.copy(reinterpret_cast<char*>(means.data()), ViewBytes(means).size());
    }
    m_means.SetCapacity(std::max(MemoryBudget{m_settings.memoryLimit}.ForResults(),
                                 std::min(400.0 * links, 0.05 * m_settings.memoryLimit)));
    size_t done = 0;
    for (size_t i = 0; i < positions.size(); ++i)
    {
        for (size_t j = 0; j < i; ++j)
        {
            means[done] = stored ? m_means.FindOrMake(MakeKey(positions[i], positions[j], 0),
                                                      [&] { return means[done]; })
                                 : GetSolvedMean(positions[i], positions[j], 0);
            ++done;
            afterEach(ends[i], ends[j]);
        }
    }
    if (!stored)
    {
        entry.Store({ViewBytes(means)});
    }
}

} // namespace mrfdpf
