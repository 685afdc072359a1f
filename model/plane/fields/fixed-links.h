#ifndef MR_FDPF_PLANE_FIELDS_FIXED_LINKS_H
#define MR_FDPF_PLANE_FIELDS_FIXED_LINKS_H

#include "plane/fields/near-field.h"
#include "plane/fields/still-emissions.h"
#include "store/link-tables.h"

namespace mrfdpf
{

/// The fields among all expected antennas of a plan.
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
    bool Store(double offset)
    {
        return m_tables.Store(offset);
    }

  private:
    struct Entry
    {
        SharedAntenna antenna;
        Eigen::Index first; ///< Its first row
        bool hasTwin;       ///< Another node has the same place in the plan
    };

    Eigen::MatrixXcd Solve(double offset) const;

    PlanSolver& m_solver;
    const NearField& m_near;
    std::map<NumberKey<3>, Entry> m_entries;
    LinkTables m_tables;
};

} // namespace mrfdpf

#endif
