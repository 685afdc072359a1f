#ifndef MR_FDPF_PLANE_PLAN_ENGINE_H
#define MR_FDPF_PLANE_PLAN_ENGINE_H

#include "engine/engine.h"
#include "plane/fields/point-fields.h"
#include "plane/local-mean.h"

namespace mrfdpf
{

/// The 2D engine for one plan. Its walls are endless in z, so heights leave the excess as it is.
class PlanEngine : public Engine
{
  public:
    PlanEngine(const Scene& scene, double frequency, const Settings& settings);

    Outline GetOutline() const override;
    double GetMeanExcess(const End& a, const End& b) override;
    std::vector<double> MapMeanExcess(const Position& from,
                                      const std::vector<Position>& to) override;
    Eigen::MatrixXf FindSlopes(const LinkEnds& links, const SlopeColumns& columns) override;
    std::shared_ptr<BandResponse> Solve(const End& a, const End& b, BandSolver& solver) override;
    std::vector<Position> FindPlacesAround(const Position& position, size_t count) override;
    std::shared_ptr<Neighbourhoods> JoinNeighbourhoods(const Position& a,
                                                       const Position& b,
                                                       double reach,
                                                       double tolerance) override;
    std::vector<BlockField> MapBlocks(const Position& from,
                                      const std::vector<Position>& to) override;
    bool StoreTree(double offset) override;
    void PrepareForWalks() override;
    bool StoreLinks(double offset) override;
    void HoldTrees(const std::vector<double>& offsets) override;
    void Expect(const std::vector<End>& ends) override;

  private:
    PlanSolver m_solver;
    LocalMean m_mean;
    PointFields m_points;
    Rectangle m_walkable;
};

} // namespace mrfdpf

#endif
