#ifndef MR_FDPF_PEOPLE_WALKWAYS_H
#define MR_FDPF_PEOPLE_WALKWAYS_H

#include "scene/wall-index.h"

#include <memory>

namespace mrfdpf
{

/// Where one can walk on one floor: places on a raster that keep clear of walls, furniture and
/// holes.
class Walkways
{
  public:
    static constexpr double CLEARANCE = 0.2;

    /// @param z anywhere from the feet to the head. Shut doors are walls, and so are windows
    Walkways(const Scene& scene, double z);

    /// @return the nearest place in sight; from within a wall, the nearest of all
    size_t FindPlace(const Point& point) const;

    /// @param share from 0 to 1 @return one of the places in reach, evenly by area; indoors if any
    /// is
    size_t ChooseGoal(size_t from, double share) const;

    /// @param to in reach @return the corners of a short way there, without its start
    std::vector<Point> FindRoute(const Point& from, size_t to) const;

  private:
    struct Graph;

    bool IsClear(const Segment& way) const;

    WallIndex m_obstacles;
    std::vector<Point> m_places;
    std::shared_ptr<const Graph> m_graph;
    std::vector<size_t> m_components;         ///< Of each place
    std::vector<std::vector<size_t>> m_goals; ///< Of each component
};

} // namespace mrfdpf

#endif
