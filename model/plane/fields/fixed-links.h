#ifndef MR_FDPF_PLANE_FIELDS_FIXED_LINKS_H
#define MR_FDPF_PLANE_FIELDS_FIXED_LINKS_H

#include "plane/fields/near-field.h"
#include "plane/fields/still-emissions.h"

namespace mrfdpf
{

/**
 * The fields among all expected antennas. One pass through a tree gives them all, and they are kept
 * in memory and on disk in place of that tree.
 */
class FixedLinks
{
  public:
    FixedLinks(PlanSolver& solver, const NearField& near);

    void Expect(std::vector<SharedAntenna> antennas);

    /// @param b not before `a` by its key @return as PointFields does, if both were expected
    std::optional<Eigen::MatrixXcd> Find(const PlacedAntenna& a,
                                         const PlacedAntenna& b,
                                         const std::vector<double>& offsets);

    /// @return whether the disk cache has the table now, or for too many antennas, the tree
    bool Store(double offset);

    /// @return how many radiators a table may have
    static size_t CountMostSources(const Settings& settings);

  private:
    struct Entry
    {
        SharedAntenna antenna;
        Eigen::Index first; ///< Its first row
        bool hasTwin;       ///< Another node has the same place in the plan
    };

    /// @return the field of each antenna's radiators (rows) at those of all others
    const Eigen::MatrixXcd& GetTable(double offset);

    /// @param isOnDisk is set to whether the disk cache has the table now
    Eigen::MatrixXcd OpenOrSolve(double offset, bool& isOnDisk);
    Eigen::MatrixXcd Solve(const Tree& tree, double offset) const;

    PlanSolver& m_solver;
    const NearField& m_near;
    std::map<NumberKey<3>, Entry> m_entries;
    std::vector<Source> m_sources;
    std::string m_identity;
    LruCache<NumberKey<1>, Eigen::MatrixXcd> m_tables;
};

} // namespace mrfdpf

#endif
