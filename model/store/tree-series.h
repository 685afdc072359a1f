#ifndef MR_FDPF_STORE_TREE_SERIES_H
#define MR_FDPF_STORE_TREE_SERIES_H

#include "base/memory-budget.h"
#include "base/mr-fdpf-settings.h"
#include "store/cost-estimate.h"
#include "tree/tree.h"

#include <map>

namespace mrfdpf
{

/**
 * The trees of one lattice, at offsets from its frequency. They are built, or mapped from the
 * disk cache, when first asked for.
 * All series in the process share the memory limit, and drop the trees that were used longest ago.
 *
 * Trees of few modes are quick to build and many. They are kept only where they will be used
 * again, in memory and then on disk, or where they are small.
 */
class TreeSeries
{
  public:
    using MakeNodes = std::function<NodeMatrices(double offset)>;

    /// Whether a caller keeps what it reads from a tree, or will come back for more.
    enum class Use
    {
        ONCE,
        AGAIN
    };

    /// Up to this many bytes of a series' trees go to disk in any case.
    static constexpr double ALWAYS_STORED_BYTES = 150e6;

    TreeSeries(std::shared_ptr<const TreeShape> shape,
               MakeNodes makeNodes,
               double frequency,
               Settings settings);
    ~TreeSeries();
    TreeSeries(const TreeSeries&) = delete;
    TreeSeries& operator=(const TreeSeries&) = delete;

    /// Has each tree made from that of another series, which must outlive this one. See
    /// Tree::Update().
    void DeriveFrom(TreeSeries& base)
    {
        m_base = &base;
    }

    /// Takes each tree for one that will be needed again, whatever its caller says.
    void KeepAll()
    {
        m_keepsAll = true;
    }

    /// Shows each tree that Get() had to build or open.
    void Watch(std::function<void(double offset, const Tree&)> watcher)
    {
        m_watcher = std::move(watcher);
    }

    /// @return what each tree takes
    const CostEstimate& GetCost() const
    {
        return m_cost;
    }

    std::shared_ptr<const Tree> Get(double offset, Use use = Use::AGAIN);

    /// Calls visit(i, the tree at offsets[i]) in any order, and side by side where trees are at
    /// hand.
    void Visit(const std::vector<double>& offsets,
               const std::function<void(size_t, const Tree&)>& visit);

    /// Gets trees ready for walkers, as far as memory and the disk cache take them.
    void Hold(const std::vector<double>& offsets);

    /// @return bytes that tell a tree from all others, without building it
    const std::string& Identify(double offset);

    /// Puts a tree into the disk cache, and keeps none in memory. @return whether it is there
    bool Store(double offset);

    /// Takes a tree out of memory.
    void Drop(double offset);

    /// @return whether the tree is in memory
    bool Holds(double offset) const;

    /// @return whether the tree is in memory, or known to be on disk
    bool IsAtHand(double offset) const;

    /// @return how many different offsets have had a tree
    size_t CountOffsets() const
    {
        return m_records.size();
    }

    /**
     * Drops trees, all but the last used if need be, so that `bytes` more fit in the limit.
     * @return how many bytes all caches may still grow by, which is negative if they must shrink
     */
    static double MakeRoom(const MemoryBudget& budget, double bytes);

    /// Keeps a large value in a cache of at most `capacity` bytes, within the memory limit.
    template <typename Cache, typename Key, typename Value>
    Value& Keep(Cache& cache, const Key& key, Value value, size_t bytes, double capacity) const
    {
        const MemoryBudget budget{m_settings.memoryLimit};
        const double spare = MakeRoom(budget, static_cast<double>(bytes));
        cache.SetCapacity(std::min({capacity, budget.ForEmissions(), cache.CountBytes() + spare}));
        return cache.Insert(key, std::move(value), bytes);
    }

    /// @return how many trees the process has built
    static size_t CountBuilt();

  private:
    struct Record
    {
        std::string identity;
        int builds{0};
        bool wasUsed{false};
        bool isOnDisk{false};
    };

    /// Where a tree goes that was not in memory.
    struct Keeping
    {
        bool inMemory;
        bool onDisk;
        bool isSpilt; ///< It is wanted again, and goes to disk for lack of room
    };

    Keeping ChooseKeeping(double offset, bool isWanted) const;

    std::shared_ptr<const Tree> GetDerived(double offset, Use use);

    /// @param store whether a new tree goes to the disk cache
    std::shared_ptr<const Tree> OpenOrBuild(double offset, bool store);

    /// @return the bytes of this series' trees in memory, with one more
    double CountHeldBytes() const;

    /// @return whether one more tree leaves room to build others
    bool HasRoom() const;

    std::shared_ptr<const TreeShape> m_shape;
    MakeNodes m_makeNodes;
    double m_frequency;
    Settings m_settings;
    double m_id;
    CostEstimate m_cost;
    TreeSeries* m_base{nullptr};
    std::function<void(double, const Tree&)> m_watcher;
    bool m_keepsAll{false};
    bool m_servesWalkers{false};
    std::string m_shapeIdentity;
    std::map<double, Record> m_records;
};

} // namespace mrfdpf

#endif
