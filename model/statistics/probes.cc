#include "statistics/probes.h"

namespace mrfdpf
{
namespace
{

void
AddRing(int count, double radius, double height, double turn, std::vector<Antenna::Element>& all)
{
    for (int i = 0; i < count; ++i)
    {
        const double azimuth = 2 * PI * (i + turn) / count;
        all.push_back({{radius * std::cos(azimuth), radius * std::sin(azimuth), height}});
    }
}

/// @return how far the nearest solid is
double
MeasureClearance(const Scene& scene, const Settings& settings, const Position& place)
{
    double nearest = INFINITY;
    for (const Wall& wall : scene.GetWalls())
    {
        if (wall.storey == scene.FindStorey(place.z))
        {
            const Point apart = wall.line.FindNearest(place.InPlan()) - place.InPlan();
            nearest = std::min(nearest, apart.GetLength() - wall.thickness / 2);
        }
    }
    if (!settings.IsInSpace())
    {
        return nearest;
    }
    for (const FilledBox& filled : scene.GetSpace().boxes)
    {
        nearest = std::min(nearest, place.GetDistance(filled.box.Clamp(place)));
    }
    for (const Slab& slab : scene.ListSlabs())
    {
        nearest =
            std::min(nearest, std::max(slab.heights.low - place.z, place.z - slab.heights.high));
    }
    return nearest;
}

} // namespace

Position
ToSolved(const Settings& settings, const Position& line)
{
    return {line.x, line.y, settings.IsInSpace() ? line.z : 0};
}

GridDispersion::GridDispersion(const Settings& settings)
{
    if (!settings.IsInSpace())
    {
        m_wave.emplace(2 * PI / settings.pointsPerWavelength);
    }
}

Position
GridDispersion::GetWaveVector(const Position& unit) const
{
    if (!m_wave)
    {
        return unit;
    }
    const Point inPlan = m_wave->GetWaveVector(unit.InPlan()) * (1 / m_wave->GetWavenumber());
    return {inPlan.x, inPlan.y, 0};
}

double
GridDispersion::GetSlowness(double azimuth) const
{
    constexpr double STEP = 1e-4;
    if (!m_wave)
    {
        return 1;
    }
    const Point unit{std::cos(azimuth), std::sin(azimuth)};
    const LatticeWave shorter(m_wave->GetWavenumber() + STEP);
    return (shorter.GetRay(unit).phase - m_wave->GetRay(unit).phase) / STEP;
}

std::shared_ptr<const Antenna>
MakeSlopeProbe(const Settings& settings)
{
    constexpr double WAVELENGTHS = 0.06;
    const double radius = WAVELENGTHS * SPEED_OF_LIGHT / settings.frequency;
    std::vector<Antenna::Element> elements;
    if (settings.IsInSpace())
    {
        // A tetrahedron, which like a triangle favours no direction.
        AddRing(3, radius * std::sqrt(8.0) / 3, -radius / 3, 0, elements);
        elements.push_back({{0, 0, radius}});
    }
    else
    {
        AddRing(3, radius, 0, 0, elements);
    }
    return Antenna::MakeVertical(std::move(elements));
}

End
MakeWideProbe(Channel& channel, const Position& place, const Position& peer)
{
    // Radii are in radians of a wave.
    constexpr double NARROWEST = 0.8;
    constexpr double MOST_SQUINT = 0.2;
    constexpr double NEAREST_PEER = 4 * PI;
    const Settings& settings = channel.GetSettings();
    const double scale = channel.GetEngine().GetOutline().scale;
    const double wavenumber = 2 * PI * settings.frequency / SPEED_OF_LIGHT;
    const double apart = ToSolved(settings, peer - place).GetDistance({}) * wavenumber / scale;
    if (!(apart >= NEAREST_PEER))
    {
        throw InputError(Concat("paths need ends that are at least ",
                                std::ceil(100 * NEAREST_PEER * scale / wavenumber) / 100,
                                settings.IsInSpace() ? " m apart" : " m apart in the plan"));
    }
    const double clear = MeasureClearance(channel.GetScene(), settings, place) * wavenumber / scale;
    const double widest = settings.IsInSpace() ? 2.8 : 4.5; // Wider ones have grating lobes
    // Each wave's bend is allowed for, but that of several mirrors only roughly.
    const double mostBend = settings.IsInSpace() ? 0.15 : 0.05;
    const double radians =
        std::min({widest,
                  0.8 * clear,
                  std::sqrt(mostBend * apart),
                  MOST_SQUINT * settings.frequency / settings.bandwidth / scale});
    const double radius = std::max(NARROWEST, radians) / wavenumber;
    std::vector<Antenna::Element> elements;
    if (settings.IsInSpace())
    {
        for (const double side : {-1, 1}) // The halves of an icosahedron
        {
            const double height = side * radius / std::sqrt(5.0);
            AddRing(5, 2 * std::abs(height), height, side / 4, elements);
            elements.push_back({{0, 0, side * radius}});
        }
    }
    else
    {
        AddRing(9, radius, 0, 0, elements);
        AddRing(5, radius / 2, 0, 0.5, elements);
    }
    return End(place).WithAntenna(Antenna::MakeVertical(std::move(elements)));
}

Eigen::MatrixXcd
ToProbeWaves(Eigen::MatrixXcd excess,
             const Settings& settings,
             const End& tx,
             const End& rx,
             const GridDispersion& dispersion)
{
    const Position line = ToSolved(settings, rx.position - tx.position);
    const double length = line.GetDistance({});
    const Position wave = length > 0 ? dispersion.GetWaveVector(line * (1 / length)) : line;
    const double wavenumber = 2 * PI * settings.frequency / SPEED_OF_LIGHT;
    Eigen::Index pair = 0;
    for (const Antenna::Element& to : rx.antenna->GetElements())
    {
        for (const Antenna::Element& from : tx.antenna->GetElements())
        {
            const Position ahead = from.offset - to.offset;
            const double shorter = wave.InPlan().Dot(ahead.InPlan()) + wave.z * ahead.z;
            excess.col(pair++) *= std::polar(1.0, wavenumber * shorter);
        }
    }
    return excess;
}

Bearings
Incline(Bearings bearings, const Settings& settings, const Position& line, double lateness)
{
    if (!settings.IsInSpace())
    {
        const double way = line.InPlan().GetLength() + SPEED_OF_LIGHT * std::max(0.0, lateness);
        bearings.tx.inclination = line.z == 0 ? PI / 2 : std::atan2(way, line.z);
        bearings.rx.inclination = PI - bearings.tx.inclination;
    }
    return bearings;
}

} // namespace mrfdpf
