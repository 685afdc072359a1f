#ifndef MR_FDPF_PLANE_TIER_ENGINE_H
#define MR_FDPF_PLANE_TIER_ENGINE_H

#include "plane/clearance.h"
#include "plane/composite-engine.h"

namespace mrfdpf
{

/**
 * The 2D engine for a scene with heights: slabs, and walls that a link can pass over.
 *
 * Each tier of the skyline is solved as a plan of its own, and a link is a mix of them by what the
 * knife edge passes. Where that mix has the direct path wrong, as for a link that clears one wall
 * and passes through another as tall, the direct path is put right.
 */
class TierEngine : public CompositeEngine
{
  public:
    /// Takes a scene whose walls' heights and slabs it need not heed.
    using OpenTier = std::function<std::shared_ptr<Engine>(const Scene&)>;

    /// @return the tiers that need trees; nothing for one that is free space
    static std::vector<std::optional<Scene>> ListTiers(const Scene& scene, const Skyline& skyline);

    TierEngine(const Scene& scene, double frequency, const OpenTier& openTier);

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
    class JoinedTiers;

    /// A faded link, but for the slabs between its ends.
    struct Mix
    {
        std::vector<Complex> weights; ///< Of each tier that has an engine; 0 for the others
        Complex straight;             ///< What free space adds
    };

    /// @param findMean takes a tier that has an engine @return the mean of the tiers' mix
    template <typename FindMean>
    double MixMeans(const Passage& passage, double straightPower, const FindMean& findMean) const;

    /// @param mixed from MixMeans()
    double FinishMean(const Passage& passage,
                      const Position& a,
                      const Position& b,
                      double mixed,
                      double straightPower) const;

    std::vector<Leg> ListLegs(const Position& a, const Position& b) override;
    Mix FindMix(const Passage& passage, const End& a, const End& b);

    /// @param findMean,findFactor take a tier that has an engine, and give its mean and its crowd's
    /// factor
    template <typename FindMean, typename FindFactor>
    std::optional<double> MixCrowdFactors(const Crowd& crowd,
                                          const End& a,
                                          const End& b,
                                          const FindMean& findMean,
                                          const FindFactor& findFactor);

    double m_frequency;
    Clearance m_clearance;
    StraightPaths m_straight;
    std::vector<Engine*> m_byTier; ///< Null for free space
};

} // namespace mrfdpf

#endif
