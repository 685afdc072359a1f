#include "scene/slab-stack.h"

#include "scene/aperture.h"

namespace mrfdpf
{
namespace
{

bool
Crosses(const Position& a, const Position& b, const Slab& slab)
{
    const double z = slab.heights.GetMiddle();
    return (a.z < z) != (b.z < z) &&
           (!slab.bounds || slab.bounds->Contains(FindCrossing(a, b, z).InPlan()));
}

} // namespace

Position
FindCrossing(const Position& a, const Position& b, double z)
{
    const auto [low, high] = std::minmax(a, b); // The same to the last digit from either end
    return low + (high - low) * ((z - low.z) / (high.z - low.z));
}

SlabStack::SlabStack(const Scene& scene, double frequency)
{
    for (const Slab& slab : scene.ListSlabs())
    {
        m_slabs.emplace_back(slab, scene.GetLayers(slab, frequency));
    }
}

size_t
SlabStack::CountCrossed(const Position& a, const Position& b) const
{
    return std::count_if(m_slabs.begin(), m_slabs.end(), [&](const auto& entry) {
        return Crosses(a, b, entry.first);
    });
}

Complex
SlabStack::Pass(size_t slab,
                const Position& a,
                const Position& b,
                double frequency,
                Transverse transverse) const
{
    constexpr double FLATTEST = PI / 2 - 1e-4; // At a right angle, a layer of air divides 0 by 0
    const auto& [own, layers] = m_slabs[slab];
    const double angle =
        std::min(std::atan2((a.InPlan() - b.InPlan()).GetLength(), std::abs(a.z - b.z)), FLATTEST);
    const double inAir = 2 * PI * frequency / SPEED_OF_LIGHT * own.thickness * std::cos(angle);
    const Complex solid =
        SolveSlab(layers, frequency, angle, transverse).transmission * std::polar(1.0, inAir);
    return solid + (1.0 - solid) * PassHoles(own, a, b, frequency);
}

Complex
SlabStack::Transmit(const Position& a,
                    const Position& b,
                    double frequency,
                    Transverse transverse) const
{
    Complex amplitude = 1;
    for (size_t slab = 0; slab < m_slabs.size(); ++slab)
    {
        if (Crosses(a, b, m_slabs[slab].first))
        {
            amplitude *= Pass(slab, a, b, frequency, transverse);
        }
    }
    return amplitude;
}

Complex
SlabStack::CompareHorizontal(const Position& a, const Position& b, double frequency) const
{
    if (CountCrossed(a, b) == 0)
    {
        return 1;
    }
    const Complex vertical = Transmit(a, b, frequency, Transverse::MAGNETIC);
    return std::norm(vertical) > 1e-100 ? Transmit(a, b, frequency, Transverse::ELECTRIC) / vertical
                                        : 1;
}

} // namespace mrfdpf
