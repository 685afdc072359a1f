#ifndef MR_FDPF_PLANE_FIELDS_FIELD_MAPS_H
#define MR_FDPF_PLANE_FIELDS_FIELD_MAPS_H

#include "plane/fields/still-emissions.h"

#include <set>

namespace mrfdpf
{

/// The field of antennas that stand still, mapped block by block where others move.
class FieldMaps
{
  public:
    FieldMaps(PlanSolver& solver, StillEmissions& emissions);

    /// @return as PointFields does
    Eigen::MatrixXcd Read(const PlacedAntenna& still,
                          const PlacedAntenna& probe,
                          const std::vector<double>& offsets);

  private:
    using Inflows = std::map<uint64_t, Eigen::MatrixXcd>; ///< Of a region's blocks, by their paths

    /// One antenna's results in one block, by offset. They leave the cache together.
    template <typename Value>
    struct ByOffset
    {
        std::map<double, Value> values;
        size_t bytes{0};
    };

    template <typename Value>
    using Cache = LruCache<NumberKey<4>, std::shared_ptr<ByOffset<Value>>>;

    using Maps = std::shared_ptr<ByOffset<Eigen::MatrixXcd>>;

    /// @return the block whose maps one downward pass is to serve. This changes no answer
    Placement FindRegion(const PlacedAntenna& still, const Placement& mapped);

    /// @return the field in a block, at least at these offsets
    Maps GetMaps(const PlacedAntenna& still,
                 const Placement& mapped,
                 const std::vector<double>& offsets);

    PlanSolver& m_solver;
    StillEmissions& m_emissions;
    std::set<NumberKey<3>> m_stills; ///< No more of them than there are nodes
    Cache<Inflows> m_inflows;
    Cache<Eigen::MatrixXcd> m_maps;
};

} // namespace mrfdpf

#endif
