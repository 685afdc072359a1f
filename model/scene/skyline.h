#ifndef MR_FDPF_SCENE_SKYLINE_H
#define MR_FDPF_SCENE_SKYLINE_H

#include "scene/scene.h"

namespace mrfdpf
{

/**
 * Where a scene's walls end in z. Those heights are sorted into a few *levels*, and the walls that
 * stand between two levels are a *tier*. Tier 0 is the lowest.
 */
class Skyline
{
  public:
    /// Heights this close are the same.
    static constexpr double SLACK = 0.05;

    /// The top or the base of a wall.
    struct Edge
    {
        double z{0};
        size_t level{0};
        std::optional<size_t> roof; ///< The slab that closes it, among Scene::ListSlabs()
    };

    /// A wall that reaches the next storey, or its floor, has no edge there.
    struct Edges
    {
        std::optional<Edge> base;
        std::optional<Edge> top;
    };

    explicit Skyline(const Scene& scene);

    size_t CountLevels() const
    {
        return m_levels;
    }

    const Edges& GetEdges(size_t wall) const
    {
        return m_edges[wall];
    }

    bool IsInTier(size_t wall, size_t tier) const;
    std::vector<size_t> ListWalls(size_t tier) const;

  private:
    void AssignLevels(const Scene& scene);

    std::vector<Edges> m_edges;
    size_t m_levels{0};
};

/// @return whether a link depends on z by more than its length
bool HasHeights(const Scene& scene);

/// @return whether a slab lies above or below a wall, or ends at its faces
bool IsOverWall(const Slab& slab, const Wall& wall);

} // namespace mrfdpf

#endif
