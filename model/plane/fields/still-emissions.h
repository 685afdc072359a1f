#ifndef MR_FDPF_PLANE_FIELDS_STILL_EMISSIONS_H
#define MR_FDPF_PLANE_FIELDS_STILL_EMISSIONS_H

#include "base/lru-cache.h"
#include "plane/fields/placed-antenna.h"
#include "plane/fields/plan-solver.h"

namespace mrfdpf
{

/// The upward passes of antennas that stand still.
class StillEmissions
{
  public:
    explicit StillEmissions(PlanSolver& solver);

    /// @return one for each offset
    std::vector<SharedEmission> Get(const PlacedAntenna& antenna,
                                    const std::vector<double>& offsets);

    /// Has a tree that cannot be kept serve these antennas too, so that it is not built for each.
    void Expect(std::vector<SharedAntenna> antennas);

  private:
    void Keep(const PlacedAntenna& antenna, double offset, const SharedEmission& emission);
    void EmitExpected(const Tree& tree, double offset);

    PlanSolver& m_solver;
    std::vector<SharedAntenna> m_expected;
    LruCache<NumberKey<4>, SharedEmission> m_emissions;
};

} // namespace mrfdpf

#endif
