#ifndef MR_FDPF_PLANE_PROFILE_H
#define MR_FDPF_PLANE_PROFILE_H

#include "scene/geometry.h"

#include <vector>

namespace mrfdpf
{

/// @return the share of power that passes over a knife edge: ITU-R P.526-15, equation (31)
double PassKnifeEdge(double obstruction);

/// The edges that a link meets, seen from the side, and the ways over and under them.
class Profile
{
  public:
    /// Passes above the edges whose rank is lower than its own.
    struct Way
    {
        size_t rank;
        double share; ///< Of the power. The shares sum to 1
    };

    /// @param length of the link in the plan
    Profile(double length, double fromZ, double toZ, double wavelength);

    /// @return P.526's v of an edge: 0 on the straight line, and positive above it
    double FindObstruction(double along, double z) const;

    /// @return the edge's index
    size_t AddEdge(double along, double z);

    /// Ranks the edges, from the one that is cleared most easily.
    std::vector<Way> FindWays();

    bool IsAbove(const Way& way, size_t edge) const
    {
        return m_edges[edge].rank < way.rank;
    }

  private:
    struct Edge
    {
        double along;
        double z;
        double obstruction;
        size_t rank;
    };

    double m_length;
    double m_fromZ;
    double m_toZ;
    double m_wavelength;
    std::vector<Edge> m_edges;
};

} // namespace mrfdpf

#endif
