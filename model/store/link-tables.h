#ifndef MR_FDPF_STORE_LINK_TABLES_H
#define MR_FDPF_STORE_LINK_TABLES_H

#include "base/lru-cache.h"
#include "store/tree-series.h"

namespace mrfdpf
{

/**
 * The fields among the sources of all fixed antennas, at each offset. One pass through a tree gives
 * them all, and they are kept in memory and on disk in place of that tree.
 */
class LinkTables
{
  public:
    /// Gives the field of each source (rows) at all others.
    using Solve = std::function<Eigen::MatrixXcd(double offset)>;

    /// The trees and the settings must outlive it.
    LinkTables(TreeSeries& trees, const Settings& settings, Solve solve);

    size_t CountMostSources() const;

    /// @param marks whatever else a table depends on
    void SetSources(std::vector<Source> sources, std::vector<double> marks);

    const std::vector<Source>& GetSources() const
    {
        return m_sources;
    }

    const Eigen::MatrixXcd& Get(double offset);

    /// @return whether the disk cache has the table now, or without sources, the tree
    bool Store(double offset);

  private:
    /// @return the table, and whether the disk cache has it now
    std::pair<Eigen::MatrixXcd, bool> OpenOrSolve(double offset);

    TreeSeries& m_trees;
    const Settings& m_settings;
    Solve m_solve;
    std::vector<Source> m_sources;
    std::string m_identity;
    LruCache<NumberKey<1>, Eigen::MatrixXcd> m_tables{0};
};

} // namespace mrfdpf

#endif
