#ifndef MR_FDPF_CHANNEL_CLUTTER_H
#define MR_FDPF_CHANNEL_CLUTTER_H

#include "channel/scattered-paths.h"
#include "scene/rooms.h"

namespace mrfdpf
{

/**
 * The scatterers on a link's way that no plan shows: furniture, fittings, floor and ceiling. Power
 * meets a Poisson number of them, and each delays it by an exponential time. They take none away.
 */
class Clutter
{
  public:
    /// @param density 1 is furnished, and 0 bare
    Clutter(Rooms& rooms, double density, const Position& a, const Position& b);

    bool IsNone() const
    {
        return m_meetings == 0;
    }

    struct Scatter
    {
        double share{0}; ///< Of the link's mean power
        ScatteredPaths::Delays delays{};
    };

    /// @param meanExcess between isotropic antennas. What walls weaken comes by longer ways
    Scatter Find(double meanExcess) const;

  private:
    double m_meetings{0}; ///< On the straight line
    double m_delay{0};    ///< Of each, on average
};

} // namespace mrfdpf

#endif
