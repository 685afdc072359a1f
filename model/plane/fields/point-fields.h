#ifndef MR_FDPF_PLANE_FIELDS_POINT_FIELDS_H
#define MR_FDPF_PLANE_FIELDS_POINT_FIELDS_H

#include "plane/fields/field-maps.h"
#include "plane/fields/fixed-links.h"
#include "plane/fields/track-fields.h"

namespace mrfdpf
{

/**
 * The fields between two antennas' radiators, by the route that reuses most. The route follows
 * from the two ends alone, except that the table gives just what upward passes would.
 */
class PointFields
{
  public:
    explicit PointFields(PlanSolver& solver);

    SharedAntenna Place(const Point& point,
                        const Antenna* antenna = nullptr,
                        bool withPattern = true);

    /// @return a row for each offset, and a column for each pair, with those of `a` running fastest
    Eigen::MatrixXcd Between(const PlacedEnd& a,
                             const PlacedEnd& b,
                             const std::vector<double>& offsets,
                             const Band& band);

    /// Has each tree serve these antennas at once, so that it need not be kept for them.
    void Expect(std::vector<SharedAntenna> antennas);

    /// Puts the links among the expected antennas into the disk cache. @return whether they are
    /// there
    bool StoreLinks(double offset);

  private:
    /// By an upward pass for each end.
    Eigen::MatrixXcd Couple(const PlacedEnd& a,
                            const PlacedEnd& b,
                            const std::vector<double>& offsets);

    PlanSolver& m_solver;
    NearField m_near;
    StillEmissions m_emissions;
    FixedLinks m_table;
    FieldMaps m_maps;
    TrackFields m_tracks;
    LruCache<NumberKey<3>, SharedAntenna> m_placed;
};

} // namespace mrfdpf

#endif
