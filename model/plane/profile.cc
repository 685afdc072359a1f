#include "plane/profile.h"

#include <numeric>

namespace mrfdpf
{

double
PassKnifeEdge(double obstruction)
{
    const double shifted = obstruction - 0.1;
    const double lossDb = 6.9 + 20 * std::log10(std::hypot(shifted, 1.0) + shifted);
    return obstruction > -1 && lossDb > 0 ? std::pow(10, -lossDb / 10) : 1;
}

Profile::Profile(double length, double fromZ, double toZ, double wavelength)
    : m_length(length),
      m_fromZ(fromZ),
      m_toZ(toZ),
      m_wavelength(wavelength)
{
}

double
Profile::FindObstruction(double along, double z) const
{
    const double detour = std::hypot(along, z - m_fromZ) + std::hypot(m_length - along, z - m_toZ) -
                          std::hypot(m_length, m_toZ - m_fromZ);
    const double side = m_length > 0 ? (z - m_fromZ) * m_length - (m_toZ - m_fromZ) * along
                                     : 2 * z - m_fromZ - m_toZ;
    return std::copysign(2 * std::sqrt(std::max(detour, 0.0) / m_wavelength), side);
}

size_t
Profile::AddEdge(double along, double z)
{
    m_edges.push_back({along, z, FindObstruction(along, z), 0});
    return m_edges.size() - 1;
}

std::vector<Profile::Way>
Profile::FindWays()
{
    std::vector<size_t> order(m_edges.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
        return m_edges[a].obstruction < m_edges[b].obstruction;
    });
    std::vector<Way> ways;
    double above = 1;
    double fromSlope = -INFINITY;
    double toSlope = -INFINITY;
    for (size_t rank = 0; rank < order.size(); ++rank)
    {
        Edge& edge = m_edges[order[rank]];
        edge.rank = rank;
        double obstruction = edge.obstruction;
        if (obstruction > 0 && edge.along > 0 && edge.along < m_length)
        {
            // Several edges act as one where the two horizons meet, after Bullington.
            fromSlope = std::max(fromSlope, (edge.z - m_fromZ) / edge.along);
            toSlope = std::max(toSlope, (edge.z - m_toZ) / (m_length - edge.along));
            const double meeting = (m_toZ - m_fromZ + toSlope * m_length) / (fromSlope + toSlope);
            if (meeting > 0 && meeting < m_length)
            {
                obstruction =
                    std::max(obstruction, FindObstruction(meeting, m_fromZ + fromSlope * meeting));
            }
        }
        const double passed = std::min(above, PassKnifeEdge(obstruction));
        if (passed < above)
        {
            ways.push_back({rank, above - passed});
        }
        above = passed;
    }
    ways.push_back({order.size(), above});
    return ways;
}

} // namespace mrfdpf
