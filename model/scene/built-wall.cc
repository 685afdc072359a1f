#include "scene/built-wall.h"

#include "base/units.h"

namespace mrfdpf
{
namespace
{

WallPowers
ScatterExactly(const std::vector<Layer>& layers, double frequency, double angle)
{
    const SlabResponse slab = SolveSlab(layers, frequency, angle);
    return {std::norm(slab.transmission), std::norm(slab.reflection)};
}

WallPowers
AverageOverThickness(const std::vector<Layer>& layers,
                     double tolerance,
                     double frequency,
                     double angle)
{
    constexpr double DEVIATIONS = 3;
    double thickness = 0;
    double waves = 0; // In a round trip
    for (const Layer& layer : layers)
    {
        thickness += layer.thickness;
        waves += 2 * layer.thickness * std::min(std::sqrt(layer.permittivity).real(), 6.0) *
                 frequency / SPEED_OF_LIGHT;
    }
    const double spread = std::min(tolerance / thickness, 0.25);
    const int steps = static_cast<int>(DEVIATIONS * std::clamp(6 * waves * spread, 3.0, 100.0));
    double lossDb = 0;
    double reflected = 0;
    double total = 0;
    std::vector<Layer> varied = layers;
    for (int step = -steps; step <= steps; ++step)
    {
        const double deviations = DEVIATIONS * step / steps;
        for (size_t i = 0; i < layers.size(); ++i)
        {
            varied[i].thickness = layers[i].thickness * (1 + spread * deviations);
        }
        const WallPowers powers = ScatterExactly(varied, frequency, angle);
        const double weight = std::exp(-deviations * deviations / 2);
        // In decibels, or the thinnest part would stand for all of a lossy wall.
        lossDb -= weight * ToDb(std::max(powers.transmitted, 1e-300));
        reflected += weight * powers.reflected;
        total += weight;
    }
    return {FromDb(-lossDb / total), reflected / total};
}

} // namespace

WallPowers
BuiltWall::Scatter(double frequency, double angle) const
{
    constexpr double MOST_SHIFT_DB = 0.5;
    const std::vector<Layer> adjusted = adjustment.Apply(layers, frequency);
    if (tolerance == 0)
    {
        return ScatterExactly(adjusted, frequency, angle);
    }
    const WallPowers plain = AverageOverThickness(layers, tolerance, frequency, angle);
    const WallPowers mean =
        adjustment.IsNone() ? plain : AverageOverThickness(adjusted, tolerance, frequency, angle);
    const double stated = ScatterExactly(layers, frequency, angle).transmitted;
    const double shift = std::clamp(plain.transmitted,
                                    stated * FromDb(-MOST_SHIFT_DB),
                                    stated * FromDb(MOST_SHIFT_DB)) /
                         plain.transmitted;
    const double absorbed = std::max(0.0, 1 - mean.transmitted - mean.reflected);
    const double transmitted = std::min(mean.transmitted * shift, 1 - absorbed / 2);
    return {transmitted, std::min(mean.reflected, 1 - absorbed / 2 - transmitted)};
}

} // namespace mrfdpf
