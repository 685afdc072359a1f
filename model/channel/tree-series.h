#ifndef MR_FDPF_CHANNEL_TREE_SERIES_H
#define MR_FDPF_CHANNEL_TREE_SERIES_H

#include "channel/memory-budget.h"
#include "channel/mr-fdpf-settings.h"
#include "tree/tree.h"

#include <map>

namespace mrfdpf
{

/**
 * The trees of one lattice, at offsets from its frequency. They are built, or mapped from the
 * disk cache, when first asked for.
 * All series in the process share the memory limit, and drop the trees that were used longest ago.
 */
class TreeSeries
{
  public:
    using MakeNodes = std::function<NodeMatrices(double offset)>;

    TreeSeries(std::shared_ptr<const TreePlan> plan,
               MakeNodes makeNodes,
               double frequency,
               Settings settings);
    ~TreeSeries();
    TreeSeries(const TreeSeries&) = delete;
    TreeSeries& operator=(const TreeSeries&) = delete;

    std::shared_ptr<const Tree> Get(double offset);

    /// Puts a tree into the disk cache, and keeps none in memory. @return whether it is there
    bool Store(double offset);

    /// @return whether the tree is in memory
    bool Holds(double offset) const;

    /// @return how many different offsets have had a tree
    size_t CountOffsets() const
    {
        return m_builds.size();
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
    /// @param onDisk is set to whether the disk cache has the tree now
    std::shared_ptr<const Tree> OpenOrBuild(double offset, bool& onDisk);

    std::shared_ptr<const TreePlan> m_plan;
    MakeNodes m_makeNodes;
    double m_frequency;
    Settings m_settings;
    double m_id;
    std::map<double, int> m_builds; ///< How often the tree at each offset was built
};

} // namespace mrfdpf

#endif
