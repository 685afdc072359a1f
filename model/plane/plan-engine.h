#ifndef MR_FDPF_PLANE_PLAN_ENGINE_H
#define MR_FDPF_PLANE_PLAN_ENGINE_H

#include "engine/engine.h"
#include "plane/crowd-mean.h"
#include "plane/fields/point-fields.h"
#include "plane/local-mean.h"
#include "plane/plan-crowd.h"

namespace mrfdpf
{

/// The 2D engine for one plan. Its walls are endless in z, so heights leave the excess as it is.
class PlanEngine : public Engine
{
  public:
    /// @return the plan with its doors at rest, if its trees are to be made from those of that
    static std::optional<Scene> FindBase(const Scene& scene,
                                         double frequency,
                                         const Settings& settings);

    /// @param base the engine of FindBase()
    PlanEngine(const Scene& scene,
               double frequency,
               const Settings& settings,
               std::shared_ptr<PlanEngine> base = nullptr);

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
    std::optional<Eigen::MatrixXcd> ScatterByCrowd(const Crowd& crowd,
                                                   const End& a,
                                                   const End& b,
                                                   const std::vector<double>& offsets) override;
    std::optional<double> FindCrowdFactor(const Crowd& crowd, const End& a, const End& b) override;
    std::vector<std::optional<double>> MapCrowdFactors(const Crowd& crowd,
                                                       const Position& from,
                                                       const std::vector<Position>& to) override;
    void ExpectCrowd(const Crowd& crowd, const std::vector<End>& ends, size_t offsets) override;
    void Expect(const std::vector<End>& ends) override;

  private:
    bool IsOnGrid(const Position& position) const;

    std::shared_ptr<PlanEngine> m_base;
    PlanSolver m_solver;
    LocalMean m_mean;
    PointFields m_points;
    Rectangle m_walkable;
    ProbePasses m_passes{m_solver};
    StraightPaths m_straight{!m_solver.GetSettings().bodyEchoes};
    PlanCrowd m_crowd{m_passes, m_points, m_straight};
    CrowdMean m_crowdMean{m_passes, m_straight};
};

} // namespace mrfdpf

#endif
