#ifndef MR_FDPF_PLANE_FIELDS_TRACK_FIELDS_H
#define MR_FDPF_PLANE_FIELDS_TRACK_FIELDS_H

#include "plane/fields/track.h"

namespace mrfdpf
{

/**
 * The fields between moving antennas. The skeleton of a track passes through each tree once, and
 * two skeletons are coupled once. A link is then a small product, for as long as its ends stay on
 * them.
 */
class TrackFields
{
  public:
    explicit TrackFields(PlanSolver& solver);

    /// @return as PointFields does, or nothing for ends that are too close or have no skeleton
    std::optional<Eigen::MatrixXcd> Between(const PlacedEnd& a,
                                            const PlacedEnd& b,
                                            const std::vector<double>& offsets,
                                            const Band& band);

  private:
    struct Solved
    {
        Solved(const Track& track, PlanSolver& solver);

        std::optional<Placement> block;
        Skeleton skeleton;
        size_t lastLink{0};
        std::map<double, SharedEmission> emissions;
        MemoryClaim claim;
    };

    /// The fields between two skeletons, by offset.
    struct Pair
    {
        std::map<double, Eigen::MatrixXcf> fields;
        MemoryClaim claim;
    };

    /// An end's share on one track.
    struct Part
    {
        Solved* track;
        std::vector<Skeleton::Share> shares;
    };

    using Tracks = std::array<std::vector<Track>, 2>;

    /// @return the tracks of each end, unless they would cost more than upward passes
    std::optional<Tracks> FindTracks(const PlacedEnd& a,
                                     const PlacedEnd& b,
                                     const Band& band) const;

    std::optional<std::vector<Part>> Express(const PlacedAntenna& antenna,
                                             const std::vector<Track>& tracks);
    std::vector<SharedEmission> GetEmissions(Solved& track, const std::vector<double>& offsets);
    void DropOldTracks();

    PlanSolver& m_solver;
    std::map<Track::Key, Solved> m_tracks;
    std::map<std::array<const Solved*, 2>, Pair> m_pairs;
    size_t m_links{0}; ///< Asked for so far
    bool m_hasGrown{false};
};

} // namespace mrfdpf

#endif
