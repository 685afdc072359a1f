#ifndef MR_FDPF_CHANNEL_DETOURS_H
#define MR_FDPF_CHANNEL_DETOURS_H

#include "scene/rooms.h"

#include <functional>
#include <map>

namespace mrfdpf
{

/**
 * The ways round a slab: through a hole, in which stairs and walls scatter, and out of the facade
 * on one storey and in on another. The engine solves the legs to and from those places.
 */
class Detours
{
  public:
    /// Powers are over the link's free space, between isotropic antennas.
    struct Sum
    {
        double holes{0};
        double outside{0};
        double delay{0}; ///< The mean, in seconds after the straight line

        double GetPower() const
        {
            return holes + outside;
        }
    };

    /// Takes two places, and gives the engine's local mean over free space.
    using SolveLeg = std::function<double(const Position&, const Position&)>;

    /// The rooms must outlive it.
    Detours(const Scene& scene,
            double frequency,
            SolveLeg solveLeg,
            Rooms& rooms,
            double cacheBytes);

    /// The same from either end.
    Sum Find(const Position& a, const Position& b);

  private:
    /// A part of a hole or of a facade.
    struct Portal
    {
        Point place;
        double area{0};
        int side{0}; ///< Of the building, for a facade
    };

    struct Portals
    {
        std::vector<Portal> holes;
        std::vector<Portal> facade;
    };

    /// Power times 1 / distance squared, and that times the way's length.
    struct Flow
    {
        double power{0};
        double moment{0};

        Flow Then(const Flow& next, double factor) const
        {
            return {factor * power * next.power,
                    factor * (moment * next.power + power * next.moment)};
        }

        void operator+=(const Flow& other)
        {
            power += other.power;
            moment += other.moment;
        }
    };

    const Portals& GetPortals(size_t slab);
    std::vector<Portal> ListHoles(const Slab& slab);
    std::vector<Portal> ListFacade(const Slab& slab);
    Flow Follow(const Position& from, const Position& to, double area);

    /// @return the flow from an end to each portal of a slab's facade, at the end's own height
    std::vector<Flow> ReachFacade(const Position& end, size_t slab);

    Flow PassHoles(const Position& low, const Position& high, const std::vector<size_t>& slabs);
    Flow PassOutside(const Position& low, const Position& high, size_t slab);

    double m_frequency;
    double m_albedo;
    SolveLeg m_solveLeg;
    Rooms& m_rooms;
    std::vector<Slab> m_slabs;
    std::vector<Wall> m_walls;
    Rectangle m_wallBounds;
    std::map<size_t, Portals> m_portals;
    LruCache<NumberKey<4>, std::vector<Flow>> m_toFacade;
};

} // namespace mrfdpf

#endif
