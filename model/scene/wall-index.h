#ifndef MR_FDPF_SCENE_WALL_INDEX_H
#define MR_FDPF_SCENE_WALL_INDEX_H

#include "scene/scene.h"

#include <memory>

namespace mrfdpf
{

/// Answers questions about places among the walls.
class WallIndex
{
  public:
    /// A point in air that stands in for a share of a point.
    struct Share
    {
        Point point;
        double weight{1};
    };

    explicit WallIndex(std::vector<Wall> walls);

    const std::vector<Wall>& GetWalls() const
    {
        return m_walls;
    }

    /// @return the walls whose boxes, thickness included, meet the area; in ascending order
    std::vector<size_t> FindNear(const Rectangle& area) const;

    /// @return whether the path crosses the centre line of one of `candidates`
    bool IsBlocked(const Segment& path, const std::vector<size_t>& candidates) const;

    bool IsBlocked(const Segment& path) const
    {
        return IsBlocked(path, FindNear(Rectangle::Around(path)));
    }

    /**
     * A point in air stands for itself. One in a wall is shared between the two faces, mostly to
     * the nearer, so that nothing jumps as it passes through. The weights sum to 1.
     */
    std::vector<Share> MoveToAir(const Point& point) const;

    /// @return the largest share of MoveToAir()
    Point FindNearestAir(const Point& point) const;

  private:
    struct Boxes;

    void AddShares(const Share& share, std::vector<size_t>& left, std::vector<Share>& shares) const;

    std::vector<Wall> m_walls;
    std::shared_ptr<const Boxes> m_boxes;
};

} // namespace mrfdpf

#endif
