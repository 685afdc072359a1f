#include "channel/clutter.h"

namespace mrfdpf
{

Clutter::Clutter(Rooms& rooms, double density, const Position& a, const Position& b)
{
    constexpr double DETOUR_LENGTH = 6.5; // A free path this long has a detour as long
    const auto [metres, freePath] = density > 0 ? rooms.FindAlong(a, b) : Rooms::Way{};
    m_meetings = metres > 0 ? density * metres / freePath : 0;
    m_delay = freePath * freePath / DETOUR_LENGTH / SPEED_OF_LIGHT;
}

Clutter::Scatter
Clutter::Find(double meanExcess) const
{
    constexpr double MOST_SHARE = 0.8; // The rest is scattered forwards, and keeps its path
    constexpr double MEETINGS_PER_NEPER = 1.5;
    constexpr double WEAKEST = 1e-6;
    if (IsNone())
    {
        return {};
    }
    const double count = m_meetings + MEETINGS_PER_NEPER * std::min(m_meetings, 1.0) *
                                          std::log1p(1 / std::max(meanExcess, WEAKEST));
    const double scattered = -std::expm1(-count);
    const double mean = count / scattered; // Of those that meet any
    // A link in sight, or guided by a corridor, keeps more of its own paths.
    return {std::min(MOST_SHARE, 1 / (1 + meanExcess / 2)) * scattered,
            {m_delay * mean, m_delay * std::sqrt(mean * (count + 2 - mean))}};
}

} // namespace mrfdpf
