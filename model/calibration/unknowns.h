#ifndef MR_FDPF_CALIBRATION_UNKNOWNS_H
#define MR_FDPF_CALIBRATION_UNKNOWNS_H

#include "calibration/survey.h"
#include "engine/engine.h"

#include <map>

namespace mrfdpf
{

/// What a fit believes of one unknown before it sees the survey.
struct Belief
{
    double mean{0};
    double deviation{1};
    double lowest{-INFINITY};
    double highest{INFINITY};
};

/// Unknowns that also share a deviation from their means, as the walls of one material do.
struct Kinship
{
    double deviation{1};
    std::vector<std::pair<Eigen::Index, double>> members{}; ///< Each with its multiple of it
};

/// All that a calibration fits, as one vector. It depends on where the survey is, not on its
/// levels.
class Unknowns
{
  public:
    /// These come first, and need no solve. Slabs, walls, areas and transmitters follow.
    enum Closed
    {
        GUIDING,
        BYPASS_DB,
        STANDOFF_SQUARED,
        OUTSIDE_DB,
        CLOSED_COUNT
    };

    /// @param positionDoubt metres that a transmitter may be from its stated place, along x and y
    Unknowns(const Scene& scene, const Survey& survey, double frequency, double positionDoubt);

    Eigen::Index Count() const
    {
        return static_cast<Eigen::Index>(m_beliefs.size());
    }

    const std::vector<Belief>& GetBeliefs() const
    {
        return m_beliefs;
    }

    const std::vector<Kinship>& GetKinships() const
    {
        return m_kinships;
    }

    /// @return the scene as it was given, with no survey's surroundings
    Eigen::VectorXd GetStart() const;

    /// @return the values as a scene's file holds them
    Eigen::VectorXd RoundForFile(Eigen::VectorXd values) const;

    Scene Apply(const Eigen::VectorXd& values) const;
    static Surroundings GetSurroundings(const Eigen::VectorXd& values);

    /// @return how far a transmitter is from its stated place
    Position GetShift(const Eigen::VectorXd& values, Eigen::Index transmitter) const;

    /// @return that of x, which that of y follows
    Eigen::Index GetShiftColumn(Eigen::Index transmitter) const
    {
        return m_firstShift + 2 * transmitter;
    }

    /// It must not outlive this. Slabs have the columns after the closed ones, in their order.
    SlopeColumns GetColumns() const;

  private:
    /// Equal walls above each other are one unknown, so that equal storeys stay equal.
    using WallKey = std::tuple<Point, Point, double, size_t>;

    Eigen::Index Add(const Belief& belief);
    void AddSlabs(double frequency);
    void AddWalls(double frequency, const Rectangle& surveyed);
    void AddAreas(const Rectangle& surveyed);
    void AddShifts(const Survey& survey, double doubt);
    std::optional<Eigen::Index> FindWall(const Wall& wall) const;

    Scene m_scene;
    std::vector<Belief> m_beliefs;
    std::vector<Kinship> m_kinships;
    std::map<WallKey, Eigen::Index> m_walls;
    Eigen::Index m_firstArea{0};
    Eigen::Index m_firstShift{0};
};

} // namespace mrfdpf

#endif
