#ifndef MR_FDPF_PLANE_STOREY_ENGINE_H
#define MR_FDPF_PLANE_STOREY_ENGINE_H

#include "plane/composite-engine.h"
#include "scene/wall-index.h"

namespace mrfdpf
{

/**
 * Several storeys, each on the 2D engine, without the loss of their slabs.
 *
 * Where the storeys on a link's way are equal, their walls go on through the slabs, and it is one
 * link in their plan. Where they differ, each carries it to the place where it crosses into the
 * next.
 */
class StoreyEngine : public CompositeEngine
{
  public:
    /// Takes one storey as a plain floor plan. Equal plans must get the same engine.
    using OpenPlan = std::function<std::shared_ptr<Engine>(const Scene&)>;

    StoreyEngine(const Scene& scene, const OpenPlan& openPlan);

    double GetMeanExcess(const End& a, const End& b) override;
    std::vector<double> MapMeanExcess(const Position& from,
                                      const std::vector<Position>& to) override;
    std::shared_ptr<BandResponse> Solve(const End& a, const End& b, BandSolver& solver) override;
    std::vector<Position> FindPlacesAround(const Position& position, size_t count) override;
    std::shared_ptr<Neighbourhoods> JoinNeighbourhoods(const Position& a,
                                                       const Position& b,
                                                       double reach,
                                                       double tolerance) override;
    std::vector<BlockField> MapBlocks(const Position& from,
                                      const std::vector<Position>& to) override;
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
    /// Where a link passes from one plan into another.
    struct Crossing
    {
        Position place;
        size_t above; ///< The storey
        Engine* next;
    };

    /// One way through the storeys: a link in each plan, from one end to the next.
    struct Strand
    {
        Complex weight;
        std::vector<End> ends;
    };

    std::vector<Leg> ListLegs(const Position& a, const Position& b) override;
    Engine& FindEngine(const Position& position) const;
    std::vector<End> KeepEndsIn(const Engine& part, const std::vector<End>& ends) const;
    std::vector<Crossing> FindCrossings(const Position& a, const Position& b) const;

    /// @return ways that cross `aside` from the straight line, in air, with weights that sum to 1
    std::vector<Strand> Route(const End& a,
                              const End& b,
                              const std::vector<Crossing>& crossings,
                              const Point& aside) const;

    Scene m_scene;
    std::vector<Engine*> m_byStorey;
    std::vector<WallIndex> m_wallsAtSlab; ///< Of each storey and the one below, together
    double m_wavelength;
};

} // namespace mrfdpf

#endif
