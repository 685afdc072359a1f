#include "channel/tree-series.h"

#include "channel/cost-estimate.h"
#include "channel/lru-cache.h"
#include "channel/progress-bar.h"
#include "channel/units.h"
#include "tree/page-pool.h"

#include <iomanip>

namespace mrfdpf
{
namespace
{

struct Store
{
    LruCache<NumberKey<2>, std::shared_ptr<const Tree>> trees{INFINITY};
    size_t built{0};
    double nextId{0};
};

Store&
GetStore()
{
    static auto* const store = new Store; // Static models may outlive a static store
    return *store;
}

double
CountBytesBesideTrees()
{
    return MemoryClaim::GetTotal() - GetStore().trees.CountBytes();
}

void
DropTrees(const MemoryBudget& budget, double wanted, size_t keep)
{
    if (MemoryClaim::GetTotal() + wanted > budget.ForAll())
    {
        GetStore().trees.ShrinkTo(budget.ForAll() - wanted - CountBytesBesideTrees(), keep);
        TrimMatrixMemory();
    }
}

} // namespace

TreeSeries::TreeSeries(std::shared_ptr<const TreePlan> plan,
                       MakeNodes makeNodes,
                       double frequency,
                       Settings settings)
    : m_plan(std::move(plan)),
      m_makeNodes(std::move(makeNodes)),
      m_frequency(frequency),
      m_settings(std::move(settings)),
      m_id(GetStore().nextId++)
{
}

TreeSeries::~TreeSeries()
{
    for (const auto& build : m_builds)
    {
        GetStore().trees.Erase({m_id, build.first});
    }
    TrimMatrixMemory();
}

bool
TreeSeries::Holds(double offset) const
{
    return GetStore().trees.Find({m_id, offset}) != nullptr;
}

std::shared_ptr<const Tree>
TreeSeries::Get(double offset)
{
    Store& store = GetStore();
    if (const auto* tree = store.trees.Find({m_id, offset}))
    {
        return *tree;
    }
    constexpr int SUSPICIOUS_REBUILDS = 3;
    if (++m_builds[offset] == SUSPICIOUS_REBUILDS)
    {
        WarnOnce("rebuilding",
                 "the trees do not all fit in memory and are being built again and again; raise " +
                     DescribeOption("MemoryLimit") + " or " + DescribeOption("FrequencyScale"));
    }
    DropTrees({m_settings.memoryLimit}, EstimateCost(*m_plan, m_settings).peakBytes, 0);
    ProgressBar bar(Concat("tree at ", std::setprecision(7), (m_frequency + offset) / 1e6, " MHz"),
                    m_settings.showProgress);
    std::shared_ptr<const Tree> tree = Tree::Build(
        m_plan,
        m_makeNodes(offset),
        {m_settings.doublePrecision, m_settings.threads, [&](double done) { bar.Update(done); }});
    ++store.built;
    return store.trees.Insert({m_id, offset}, tree, tree->CountBytes());
}

double
TreeSeries::MakeRoom(const MemoryBudget& budget, double bytes)
{
    DropTrees(budget, bytes, 1);
    return budget.ForCaches() - CountBytesBesideTrees();
}

size_t
TreeSeries::CountBuilt()
{
    return GetStore().built;
}

} // namespace mrfdpf
