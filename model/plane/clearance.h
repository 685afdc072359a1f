#ifndef MR_FDPF_PLANE_CLEARANCE_H
#define MR_FDPF_PLANE_CLEARANCE_H

#include "plane/profile.h"
#include "scene/skyline.h"
#include "scene/slab-stack.h"
#include "scene/wall-index.h"

namespace mrfdpf
{

/// What heights do to one link. Powers are over free space, and leave out the slabs `between`.
struct Passage
{
    std::vector<double> tierShares; ///< Of the power. They sum to 1
    std::vector<size_t> between;    ///< Slabs with one end above them and the other below
    double rimPower{1};             ///< What is left by slabs that only one end is under or over
    double direct{1};               ///< The direct path, by each wall's own height
    double directInTiers{1};        ///< The same as the tiers' mix has it, with rimPower

    /// @return whether the mix of tiers has the direct path right
    bool IsMix() const
    {
        return std::abs(direct - directInTiers) <= 1e-4 * direct;
    }
};

/// Works out how links pass over walls and through slabs.
class Clearance
{
  public:
    Clearance(const Scene& scene, double frequency);

    const Skyline& GetSkyline() const
    {
        return m_skyline;
    }

    /// The same from either end.
    Passage Find(const Position& from, const Position& to) const;

    /// @return the amplitude that a vertical antenna gets through the slabs between the ends
    Complex PassBetween(const std::vector<size_t>& between,
                        const Position& a,
                        const Position& b,
                        double frequency) const;

  private:
    /// Two ends, and the nearest slabs that lie over both and under both.
    struct Span
    {
        Position a;
        Position b;
        std::optional<size_t> ceiling;
        std::optional<size_t> floor;

        double GetLength() const
        {
            return (b - a).InPlan().GetLength();
        }
    };

    struct CrossedWall
    {
        size_t wall;
        double along;
        double power;
        std::optional<size_t> base; ///< Edges of the profile
        std::optional<size_t> top;
        bool isMissed{false}; ///< By all ways
    };

    /// A place where a way is above a slab or below it: at an edge of the profile, or at an end.
    struct Side
    {
        std::optional<size_t> edge;
        bool isAbove;
    };

    struct MetSlab
    {
        std::vector<Side> sides; ///< From one end to the other
        double power;
        int coveredEnds;
    };

    /// @return whether all ways are above an edge or all below, if the span's slabs see to that
    std::optional<bool> FindFixedSide(const Span& span,
                                      size_t wall,
                                      const Skyline::Edge& edge) const;

    std::vector<double> FindTierShares(const Span& span) const;
    std::vector<CrossedWall> ListCrossedWalls(const Span& span, Profile& profile) const;
    std::optional<MetSlab> MeetSlab(const Span& span,
                                    size_t index,
                                    const std::vector<CrossedWall>& walls,
                                    Profile& profile) const;
    void AddDirectPath(const Span& span, Passage& passage) const;

    Scene m_scene;
    double m_frequency;
    Skyline m_skyline;
    std::vector<Slab> m_slabs;
    SlabStack m_stack;
    WallIndex m_walls;
    std::vector<size_t> m_wallsWithEdges;
    std::vector<bool> m_hasEdgesBelow; ///< For each slab
};

} // namespace mrfdpf

#endif
