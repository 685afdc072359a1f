#ifndef MR_FDPF_PLANE_CROWD_MEAN_H
#define MR_FDPF_PLANE_CROWD_MEAN_H

#include "plane/bodies/lamp-groups.h"
#include "plane/footprint.h"

namespace mrfdpf
{

/**
 * What people multiply the local means of one plan by. Echoes count between the heaviest samples of
 * both footprints. The straight paths are those of the ends themselves, so a shadow stays sharp.
 */
class CrowdMean
{
  public:
    CrowdMean(ProbePasses& passes, StraightPaths& straight);

    /// @param ends within the grid, as those of the other methods are
    void Fix(const std::vector<End>& ends);

    void Take(const Tree& centreTree)
    {
        m_groups.Take(0, centreTree);
    }

    double FindFactor(const Crowd& crowd, const End& a, const End& b);

    std::vector<double> MapFactors(const Crowd& crowd,
                                   const Position& from,
                                   const std::vector<Position>& to);

    static constexpr size_t SAMPLES = 8;

  private:
    /// Some samples, which serve an end as it moves by a few centimetres.
    struct Samples
    {
        LampGroups::Key key;
        std::vector<Lamp> lamps;
        SharedEmission emission; ///< Made when first needed
    };

    /// The samples around one end.
    struct Spot
    {
        std::shared_ptr<Samples> samples;
        Eigen::VectorXd weights;
    };

    /// The links between two sets of samples, without people.
    struct Between
    {
        Eigen::MatrixXcd excess;
        Eigen::MatrixXcd inverseFree;
    };

    /// The samples of one end, as rows of a lighting.
    struct Side
    {
        Position place;
        const Eigen::VectorXd& weights;
        const Lighting::Part& part;
        std::vector<Eigen::Index> rows;
        bool areInARow{false};
    };

    Footprint MakeFootprint(const Position& place);
    Spot GetSpot(const Position& place, const std::shared_ptr<const Antenna>& antenna);
    const Emission& Emit(Samples& samples);
    Between Normalize(const Eigen::MatrixXcd& fields,
                      const std::vector<Lamp>& a,
                      const std::vector<Lamp>& b) const;

    /// @param lit keeps the side's lighting alive
    Side Light(const Crowd& crowd, const Position& place, const Spot& spot, LampGroups::Lit& lit);

    double Weigh(const Crowd& crowd, const Side& a, const Side& b, const Between& between);

    /// The same for a number of places whose samples fit in memory at once.
    std::vector<double> MapPart(const Crowd& crowd,
                                const Position& from,
                                const std::vector<Position>& to);

    ProbePasses& m_passes;
    PlanSolver& m_solver;
    StraightPaths& m_straight;
    FootprintMaker m_footprints;
    LampGroups m_groups;
    LruCache<NumberKey<3>, Spot> m_spots;
    LruCache<LampGroups::Key, std::shared_ptr<Samples>> m_samples;
    LruCache<NumberKey<6>, Between> m_links;
};

} // namespace mrfdpf

#endif
