#ifndef MR_FDPF_PLANE_FIELDS_TRACK_H
#define MR_FDPF_PLANE_FIELDS_TRACK_H

#include "base/number-key.h"
#include "plane/fields/placed-antenna.h"
#include "plane/fields/plan-solver.h"
#include "plane/fields/skeleton.h"

namespace mrfdpf
{

/**
 * Where a moving antenna will be for a while: on its straight line within one block, or else in a
 * small square of cells. It follows from the antenna's present place and heading alone.
 */
class Track
{
  public:
    using Key = NumberKey<6>;

    Track(const PlacedEnd& end, const Placement& block, const Band& band);

    /// @return the squares that a box meets
    static std::vector<Track> ListSquares(const Box& box);

    /// @return whether an end's tracks are lines
    static bool IsStraight(const PlacedEnd& end);

    /// @return the block outside of which its skeleton holds; a square's holds everywhere
    const std::optional<Placement>& GetBlock() const
    {
        return m_block;
    }

    const Key& GetKey() const
    {
        return m_key;
    }

    /// @return sources that stand for the antenna all along the track, across the band
    Skeleton MakeSkeleton(PlanSolver& solver) const;

  private:
    explicit Track(const Box& square);

    std::vector<Source> SampleLine(const PlanSolver& solver) const;

    Box m_box;
    std::optional<Placement> m_block;
    Band m_band;
    const Antenna* m_antenna{nullptr};
    double m_angle{0};
    double m_aside{0}; ///< The line's distance from the origin, to the left
    Key m_key;
};

} // namespace mrfdpf

#endif
