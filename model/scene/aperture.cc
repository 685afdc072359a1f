#include "scene/aperture.h"

namespace mrfdpf
{
namespace
{

/// @return C(v) - j S(v), to 0.002: Abramowitz and Stegun's 7.3.32 and 7.3.33
Complex
IntegrateFresnel(double v)
{
    const double x = std::abs(v);
    const double f = (1 + 0.926 * x) / (2 + x * (1.792 + x * 3.104));
    const double g = 1 / (2 + x * (4.142 + x * (3.492 + x * 6.670)));
    return std::copysign(1.0, v) *
           (Complex(0.5, -0.5) - Complex(g, -f) * std::polar(1.0, -PI / 2 * x * x));
}

} // namespace

Complex
PassHoles(const Slab& slab, const Position& a, const Position& b, double frequency)
{
    const double z = slab.heights.GetMiddle();
    if (slab.holes.empty() || (a.z < z) == (b.z < z))
    {
        return 0;
    }
    const Position crossing = a + (b - a) * ((z - a.z) / (b.z - a.z));
    // Each edge counts by the shortest way round it, which also holds far from the straight line.
    const auto integrateTo = [&](int axis, double edge) {
        const double around =
            std::hypot(a[axis] - edge, a.z - z) + std::hypot(b[axis] - edge, b.z - z);
        const double detour = std::hypot(around, a[1 - axis] - b[1 - axis]) - a.GetDistance(b);
        return IntegrateFresnel(
            std::copysign(2 * std::sqrt(std::max(detour, 0.0) * frequency / SPEED_OF_LIGHT),
                          edge - crossing[axis]));
    };
    Complex sum;
    for (const auto& [low, high] : slab.holes)
    {
        sum += Complex(0, 0.5) * (integrateTo(0, high.x) - integrateTo(0, low.x)) *
               (integrateTo(1, high.y) - integrateTo(1, low.y));
    }
    return sum;
}

} // namespace mrfdpf
