#include "store/tree-series.h"

#include "base/diagnostics.h"
#include "base/lru-cache.h"
#include "base/parallel.h"
#include "base/progress-bar.h"
#include "base/units.h"
#include "store/disk-cache.h"
#include "tree/algebra/page-pool.h"

#include <iomanip>
#include <utility>

namespace mrfdpf
{
namespace
{

struct Shelf
{
    LruCache<NumberKey<2>, std::shared_ptr<const Tree>> trees{INFINITY};
    size_t built{0};
    double nextId{0};
    double largestPeak{0}; ///< The most that building any tree has needed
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
std::string
IdentifyShape(const TreeShape& shape, const Settings& settings)
{
    std::vector<int64_t> numbers{settings.doublePrecision ? 8 : 4};
    std::map<const Eigen::MatrixXd*, int64_t> known;
    Pieces pieces;
    for (const Block& block : shape.GetBlocks())
    {
        numbers.insert(numbers.end(),
                       {block.kind,
                        block.children[0],
                        block.children[1],
                        block.axis,
                        block.ports,
                        block.fields,
                        block.isLeaf ? 1 : 0});
        for (const Panel& panel : block.panels)
        {
            const auto [entry, isNew] = known.try_emplace(panel.modes.get(), known.size());
            numbers.push_back(entry->second);
            if (isNew)
            {
                pieces.emplace_back(reinterpret_cast<const char*>(panel.modes->data()),
                                    panel.modes->size() * sizeof(double));
            }
        }
    }
    pieces.push_back(ViewBytes(numbers));
    return Digest(pieces);
}

} // namespace

TreeSeries::TreeSeries(std::shared_ptr<const TreeShape> shape,
                       MakeNodes makeNodes,
                       double frequency,
                       Settings settings)
    : m_shape(std::move(shape)),
      m_makeNodes(std::move(makeNodes)),
      m_frequency(frequency),
      m_settings(std::move(settings)),
      m_id(GetShelf().nextId++),
      m_cost(EstimateCost(*m_shape, m_settings))
{
}

TreeSeries::~TreeSeries()
{
    for (const auto& record : m_records)
    {
        GetShelf().trees.Erase({m_id, record.first});
    }
    TrimMatrixMemory();
}

void
TreeSeries::Drop(double offset)
{
    GetShelf().trees.Erase({m_id, offset});
    TrimMatrixMemory();
}

bool
TreeSeries::Holds(double offset) const
{
    return GetShelf().trees.Contains({m_id, offset});
}

bool
TreeSeries::IsAtHand(double offset) const
{
    const auto record = m_records.find(offset);
    return Holds(offset) || (record != m_records.end() && record->second.isOnDisk);
}

const std::string&
TreeSeries::Identify(double offset)
{
    std::string& identity = m_records[offset].identity;
    if (identity.empty())
    {
        if (m_shapeIdentity.empty())
        {
            m_shapeIdentity = IdentifyShape(*m_shape, m_settings);
        }
        const NodeMatrices nodes = m_makeNodes(offset);
        Pieces pieces{m_shapeIdentity};
        if (m_base)
        {
            pieces.push_back(m_base->Identify(offset));
        }
        for (const Eigen::MatrixXcd& node : nodes)
        {
            pieces.emplace_back(reinterpret_cast<const char*>(node.data()),
                                node.size() * sizeof(Complex));
        }
        identity = Digest(pieces);
    }
    return identity;
}

std::shared_ptr<const Tree>
TreeSeries::OpenOrBuild(double offset, bool store)
{
    if (!m_shape->HasFunnels())
    {
        TrimMatrixMemory();
    }
    DropTrees({m_settings.memoryLimit}, m_cost.peakBytes, 0);
    GetShelf().largestPeak = std::max(GetShelf().largestPeak, m_cost.peakBytes);
    CacheEntry entry(m_settings, "tree", {Identify(offset)});
    Record& record = m_records[offset];
    TreeOptions options{m_settings.doublePrecision, m_settings.threads, {}};
    if (const std::optional<SharedBytes> stored = store ? entry.FindOrClaim() : entry.Find())
    {
        record.isOnDisk = true;
        return Tree::Open(m_shape, *stored, options);
    }
    constexpr int SUSPICIOUS_REBUILDS = 4;
    if (++record.builds == SUSPICIOUS_REBUILDS)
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
    std::shared_ptr<const Tree> tree = Tree::Build(m_shape, m_makeNodes(offset), options);
    ++GetShelf().built;
    record.isOnDisk = entry.Store(tree->View());
    return tree;
}

double
TreeSeries::CountHeldBytes() const
{
    const auto held = std::count_if(m_records.begin(), m_records.end(), [&](const auto& record) {
        return Holds(record.first);
    });
    return static_cast<double>(held + 1) * m_cost.treeBytes;
}

bool
TreeSeries::HasRoom() const
{
    return CountBytesBesideTrees() + CountHeldBytes() + m_cost.peakBytes <=
           MemoryBudget{m_settings.memoryLimit}.ForAll();
}

TreeSeries::Keeping
TreeSeries::ChooseKeeping(double offset, bool isWanted) const
{
    if (!m_shape->HasFunnels())
    {
        // The many trees of the exact method each serve one frequency, and would flush the cache.
        return {true, offset == 0 || m_settings.method != BandMethod::EXACT, false};
    }
    const MemoryBudget budget{m_settings.memoryLimit};
    const double room = isWanted ? budget.ForMappableTrees(m_servesWalkers) : budget.ForIdleTrees();
    const bool inMemory =
        offset == 0 || (HasRoom() && GetShelf().trees.CountBytes() + m_cost.treeBytes <= room);
    const bool isSpilt = isWanted && !inMemory;
    const auto stored = std::count_if(m_records.begin(), m_records.end(), [](const auto& other) {
        return other.second.isOnDisk;
    });
    return {inMemory,
            isSpilt || (offset == 0 && m_cost.isAlone) ||
                static_cast<double>(stored + 1) * m_cost.treeBytes <= ALWAYS_STORED_BYTES,
            isSpilt};
}

std::shared_ptr<const Tree>
TreeSeries::GetDerived(double offset, Use use)
{
    std::shared_ptr<const Tree> tree =
        Tree::Update(m_base->Get(offset),
                     m_base->m_makeNodes(offset),
                     m_shape,
                     m_makeNodes(offset),
                     {m_settings.doublePrecision, m_settings.threads, {}});
    const bool isWanted =
        std::exchange(m_records[offset].wasUsed, true) || use == Use::AGAIN || offset == 0;
    if (tree && isWanted)
    {
        // It keeps its base alive, so the shelf must drop that last. A mapped base has few pages in
        // memory.
        MakeRoom({m_settings.memoryLimit}, static_cast<double>(tree->CountBytes()));
        const bool paysForBase = !m_base->IsAtHand(offset);
        GetShelf().trees.Insert({m_id, offset},
                                tree,
                                tree->CountBytes() +
                                    (paysForBase ? static_cast<size_t>(m_cost.treeBytes) : 0));
        GetShelf().trees.Find({m_base->m_id, offset});
    }
    return tree;
}

std::shared_ptr<const Tree>
TreeSeries::Get(double offset, Use use)
{
    if (const auto* known = GetShelf().trees.Find({m_id, offset}))
    {
        std::shared_ptr<const Tree> tree = *known;
        if (m_base)
        {
            GetShelf().trees.Find({m_base->m_id, offset});
        }
        return tree;
    }
    std::shared_ptr<const Tree> tree = m_base ? GetDerived(offset, use) : nullptr;
    if (!tree)
    {
        m_base = nullptr;
        Record& record = m_records[offset];
        const Keeping keeping =
            ChooseKeeping(offset,
                          std::exchange(record.wasUsed, true) || use == Use::AGAIN || m_keepsAll);
        tree = OpenOrBuild(offset, keeping.onDisk);
        if (keeping.inMemory || (keeping.isSpilt && !record.isOnDisk && HasRoom()))
        {
            GetShelf().trees.Insert({m_id, offset}, tree, tree->CountBytes());
        }
    }
    if (m_watcher)
    {
        m_watcher(offset, *tree);
    }
    return tree;
}

void
TreeSeries::Visit(const std::vector<double>& offsets,
                  const std::function<void(size_t, const Tree&)>& visit)
{
    std::vector<std::pair<size_t, std::shared_ptr<const Tree>>> ready;
    double passingBytes = 0;
    const auto visitReady = [&] {
        if (!ready.empty())
        {
            RunNumerics(m_settings.threads, [&] {
                ParallelFor(ready.size(),
                            [&](size_t i) { visit(ready[i].first, *ready[i].second); });
            });
        }
        ready.clear();
        passingBytes = 0;
    };
    std::vector<size_t> missing;
    for (size_t i = 0; i < offsets.size(); ++i)
    {
        if (Holds(offsets[i]))
        {
            ready.emplace_back(i, Get(offsets[i]));
            continue;
        }
        missing.push_back(i);
    }
    for (const size_t i : missing)
    {
        // A tree in hand cannot make room for the next.
        if (!m_records[offsets[i]].isOnDisk || !HasRoom() ||
            passingBytes + m_cost.treeBytes > MemoryBudget{m_settings.memoryLimit}.ForIdleTrees())
        {
            visitReady();
        }
        ready.emplace_back(i, Get(offsets[i]));
        passingBytes += m_cost.treeBytes;
    }
    visitReady();
}

void
TreeSeries::Hold(const std::vector<double>& offsets)
{
    if (m_base)
    {
        m_base->Hold(offsets);
        return;
    }
    const double mostOnDisk = m_settings.cacheLimit / 1.25; // The rest is for other entries
    double onDisk = 0;
    m_servesWalkers = m_servesWalkers || !offsets.empty();
    for (const double offset : offsets)
    {
        if (!m_shape->HasFunnels() || onDisk + m_cost.treeBytes > mostOnDisk)
        {
            return;
        }
        Get(offset);
        if (!IsAtHand(offset))
        {
            return;
        }
        onDisk += m_records[offset].isOnDisk ? m_cost.treeBytes : 0;
    }
}

bool
TreeSeries::Store(double offset)
{
    if (m_base)
    {
        return m_base->Store(offset);
    }
    OpenOrBuild(offset, true);
    return m_records[offset].isOnDisk;
}

double
TreeSeries::MakeRoom(const MemoryBudget& budget, double bytes)
{
    DropTrees(budget, bytes, 1);
    // Beside small trees the caches may have more, but a few trees must still fit at once.
    constexpr double TREES_AT_ONCE = 6;
    const double beside =
        GetShelf().largestPeak > 0 ? budget.ForAll() - TREES_AT_ONCE * GetShelf().largestPeak : 0;
    const double besideLargest =
        std::max(budget.ForAll() - GetShelf().largestPeak, 0.1 * budget.limit);
    return std::max(std::min(budget.ForCaches(), besideLargest), beside) - CountBytesBesideTrees();
}

size_t
TreeSeries::CountBuilt()
{
    return GetShelf().built;
}

} // namespace mrfdpf
