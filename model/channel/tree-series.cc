#include "channel/tree-series.h"

#include "channel/cost-estimate.h"
#include "channel/disk-cache.h"
#include "channel/lru-cache.h"
#include "channel/progress-bar.h"
#include "channel/units.h"
#include "tree/page-pool.h"

#include <iomanip>

namespace mrfdpf
{
namespace
{

struct Shelf
{
    LruCache<NumberKey<2>, std::shared_ptr<const Tree>> trees{INFINITY};
    size_t built{0};
    double nextId{0};
};

Shelf&
GetShelf()
{
    static auto* const shelf = new Shelf; // Static models may outlive a static shelf
    return *shelf;
}

double
CountBytesBesideTrees()
{
    return MemoryClaim::GetTotal() - GetShelf().trees.CountBytes();
}

void
DropTrees(const MemoryBudget& budget, double wanted, size_t keep)
{
    if (MemoryClaim::GetTotal() + wanted > budget.ForAll())
    {
        GetShelf().trees.ShrinkTo(budget.ForAll() - wanted - CountBytesBesideTrees(), keep);
        TrimMatrixMemory();
    }
}

/// @return all that a tree's matrices follow from, beside the nodes
std::vector<int64_t>
DescribePlan(const TreePlan& plan, const Settings& settings)
{
    std::vector<int64_t> numbers{settings.doublePrecision ? 8 : 4};
    for (const Block& block : plan.GetBlocks())
    {
        numbers.insert(numbers.end(),
                       {block.kind,
                        block.children[0],
                        block.children[1],
                        block.axis,
                        block.ports,
                        block.fields,
                        block.isLeaf ? 1 : 0});
    }
    return numbers;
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
      m_id(GetShelf().nextId++)
{
}

TreeSeries::~TreeSeries()
{
    for (const auto& build : m_builds)
    {
        GetShelf().trees.Erase({m_id, build.first});
    }
    TrimMatrixMemory();
}

bool
TreeSeries::Holds(double offset) const
{
    return GetShelf().trees.Find({m_id, offset}) != nullptr;
}

std::shared_ptr<const Tree>
TreeSeries::OpenOrBuild(double offset, bool& onDisk)
{
    TrimMatrixMemory();
    DropTrees({m_settings.memoryLimit}, EstimateCost(*m_plan, m_settings).peakBytes, 0);
    const NodeMatrices nodes = m_makeNodes(offset);
    const std::vector<int64_t> plan = DescribePlan(*m_plan, m_settings);
    Pieces key{ViewBytes(plan)};
    for (const Eigen::MatrixXcd& node : nodes)
    {
        key.emplace_back(reinterpret_cast<const char*>(node.data()), node.size() * sizeof(Complex));
    }
    CacheEntry entry(m_settings, "tree", key);
    // The many trees of the exact method each serve one frequency, and would flush the cache.
    const bool cached = offset == 0 || m_settings.method != BandMethod::EXACT;
    TreeOptions options{m_settings.doublePrecision, m_settings.threads, {}};
    int& builds = m_builds[offset];
    if (std::optional<SharedBytes> stored = cached ? entry.FindOrClaim() : std::nullopt)
    {
        onDisk = true;
        return Tree::Open(m_plan, std::move(*stored), options);
    }
    constexpr int SUSPICIOUS_REBUILDS = 3;
    if (++builds == SUSPICIOUS_REBUILDS)
    {
        WarnOnce("rebuilding",
                 Concat("the trees fit neither in memory nor in the cache, and are being built "
                        "again and again; raise ",
                        DescribeOption("MemoryLimit"),
                        ", ",
                        DescribeOption("CacheLimit"),
                        " or ",
                        DescribeOption("FrequencyScale")));
    }
    ProgressBar bar(Concat("tree at ", std::setprecision(7), (m_frequency + offset) / 1e6, " MHz"),
                    m_settings.showProgress);
    options.progress = [&](double done) { bar.Update(done); };
    std::shared_ptr<const Tree> tree = Tree::Build(m_plan, nodes, options);
    ++GetShelf().built;
    onDisk = entry.Store(tree->View());
    return tree;
}

std::shared_ptr<const Tree>
TreeSeries::Get(double offset)
{
    if (const auto* tree = GetShelf().trees.Find({m_id, offset}))
    {
        return *tree;
    }
    bool onDisk = false;
    const std::shared_ptr<const Tree> tree = OpenOrBuild(offset, onDisk);
    return GetShelf().trees.Insert({m_id, offset}, tree, tree->CountBytes());
}

bool
TreeSeries::Store(double offset)
{
    bool onDisk = false;
    OpenOrBuild(offset, onDisk);
    return onDisk;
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
    return GetShelf().built;
}

} // namespace mrfdpf
