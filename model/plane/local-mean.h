#ifndef MR_FDPF_PLANE_LOCAL_MEAN_H
#define MR_FDPF_PLANE_LOCAL_MEAN_H

#include "plane/fields/plan-solver.h"
#include "plane/footprint.h"

namespace mrfdpf
{

/// The power gain over free space, averaged over a footprint at each end so that fading is gone.
class LocalMean
{
  public:
    explicit LocalMean(PlanSolver& solver);

    /// Each end counts as one element, with its pattern.
    double GetExcess(const End& a, const End& b);

    /// The same from one point to many, by downward passes.
    std::vector<double> MapExcess(const Point& from, const std::vector<Point>& to);

    /// Solves each tile among the walls now, if all can be kept, so that no walk waits for one.
    void SolveAllTiles(const Rectangle& area, bool showProgress);

    double GetRadius() const
    {
        return m_footprints.GetRadius();
    }

  private:
    using PairExcess = Eigen::Matrix<float, SampleTile::SAMPLES, SampleTile::SAMPLES>;

    struct SolvedTile
    {
        std::vector<Stencil> samples;
        std::shared_ptr<const Emission> emission;
    };

    Footprint GetFootprint(const Point& point, const Pattern* pattern = nullptr);
    std::vector<std::shared_ptr<const SolvedTile>> GetTiles(const std::vector<SampleTile>& tiles);
    static PairExcess SolvePair(const SolvedTile& a, const SolvedTile& b, const FreeField& free);
    double Average(const Footprint& first, const Footprint& second);

    /// @return for each tile's id, the mean excess from a point in air to each of its samples
    std::map<double, Footprint::Weights> MapSamples(const Point& from,
                                                    const std::map<double, SampleTile>& tiles);

    PlanSolver& m_solver;
    FootprintMaker m_footprints;
    LruCache<NumberKey<2>, Footprint> m_recentFootprints;
    LruCache<NumberKey<2>, std::shared_ptr<const SolvedTile>> m_tiles;
    LruCache<NumberKey<4>, PairExcess> m_pairs;
    bool m_holdsFloor{false};
    double m_mostTiles{INFINITY};
};

} // namespace mrfdpf

#endif
