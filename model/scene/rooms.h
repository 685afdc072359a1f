#ifndef MR_FDPF_SCENE_ROOMS_H
#define MR_FDPF_SCENE_ROOMS_H

#include "base/lru-cache.h"
#include "scene/wall-index.h"

namespace mrfdpf
{

/// Tells how far a place is shut in by walls, and how large its room is. Both vary continuously.
class Rooms
{
  public:
    struct Room
    {
        double indoors{0};  ///< 1 with walls all round, and 0 beside a lone wall or a corner
        double freePath{0}; ///< Metres between two bounces, under a usual ceiling
    };

    /// @param cacheBytes for what has been looked at
    Rooms(const Scene& scene, double cacheBytes);

    Room Find(const Position& position);

    struct Way
    {
        double metres{0};   ///< Of the straight line, in rooms
        double freePath{0}; ///< Of the rooms at its ends or, if they are outdoors, on its way
    };

    /// The same from either end.
    Way FindAlong(const Position& a, const Position& b);

  private:
    Room LookAround(const Position& position) const;

    WallIndex m_walls;
    std::vector<Heights> m_heights; ///< Of each wall, within its storey
    Rectangle m_bounds;
    bool m_hasHeights{false};
    LruCache<NumberKey<3>, Room> m_corners;
};

} // namespace mrfdpf

#endif
