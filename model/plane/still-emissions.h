#ifndef MR_FDPF_PLANE_STILL_EMISSIONS_H
#define MR_FDPF_PLANE_STILL_EMISSIONS_H

#include "channel/floor-solver.h"
#include "channel/lru-cache.h"
#include "channel/placed-antenna.h"

namespace mrfdpf
{

using SharedEmission = std::shared_ptr<const Emission>;

/// The upward passes of antennas that stand still.
class StillEmissions
{
  public:
    explicit StillEmissions(FloorSolver& solver);

    /// @return one for each offset
    std::vector<SharedEmission> Get(const PlacedAntenna& antenna,
                                    const std::vector<double>& offsets);

    /// Has a tree that cannot be kept serve these antennas too, so that it is not built for each.
    void Expect(std::vector<SharedAntenna> antennas);

  private:
    void Keep(const PlacedAntenna& antenna, double offset, const SharedEmission& emission);
    void EmitExpected(const Tree& tree, double offset);

    FloorSolver& m_solver;
    std::vector<SharedAntenna> m_expected;
    LruCache<NumberKey<4>, SharedEmission> m_emissions;
};

/// The offsets at which a result is still to be solved, with their places in a request.
struct Missing
{
    std::vector<size_t> indices;
    std::vector<double> offsets;

    /// @param isKnown takes an index into `all`
    template <typename IsKnown>
    Missing(const std::vector<double>& all, const IsKnown& isKnown)
    {
        for (size_t i = 0; i < all.size(); ++i)
        {
            if (!isKnown(i))
            {
                indices.push_back(i);
                offsets.push_back(all[i]);
            }
        }
    }
};

} // namespace mrfdpf

#endif
