#include "channel/clutter.h"

namespace mrfdpf
{

Clutter::Clutter(Rooms& rooms, double density, const Position& a, const Position& b)
{
    constexpr int STEPS = 5;
    constexpr double DETOUR_LENGTH = 5.5; // A free path this long has a detour as long
    const auto [low, high] = std::minmax(a, b);
    const double distance = a.GetDistance(b);
    for (int step = 0; density > 0 && step < STEPS; ++step)
    {
        const Rooms::Room room = rooms.Find(low + (high - low) * ((step + 0.5) / STEPS));
        if (room.indoors > 0)
        {
            const double meetings = density * room.indoors * distance / STEPS / room.freePath;
            m_meetings += meetings;
            m_delay += meetings * room.freePath * room.freePath / DETOUR_LENGTH / SPEED_OF_LIGHT;
        }
    }
    m_delay = m_meetings > 0 ? m_delay / m_meetings : 0;
}

Clutter::Scatter
Clutter::Find(double meanExcess) const
{
    constexpr double MOST_SHARE = 0.8; // The rest is scattered forwards, and keeps its path
    constexpr double WEAKEST = 1e-6;
    if (IsNone())
    {
        return {};
    }
    const double count =
        m_meetings + std::min(m_meetings, 1.0) * std::log1p(1 / std::max(meanExcess, WEAKEST));
    const double scattered = -std::expm1(-count);
    const double mean = count / scattered; // Of those that meet any
    return {MOST_SHARE * scattered,
            {m_delay * mean, m_delay * std::sqrt(mean * (count + 2 - mean))}};
}

} // namespace mrfdpf
