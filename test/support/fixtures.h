#ifndef MR_FDPF_TEST_SUPPORT_FIXTURES_H
#define MR_FDPF_TEST_SUPPORT_FIXTURES_H

#include "base/units.h"
#include "channel/channel.h"
#include "support/law-suite.h"

#include <random>

namespace mrfdpf
{

constexpr double CARRIER = 2.437e9;
constexpr double WAVELENGTH = SPEED_OF_LIGHT / CARRIER;

/// Two rooms and a hall, 8 x 5 m, in concrete.
constexpr auto OFFICE_CSV = "x1,y1,x2,y2,thickness,material\n"
                            "0,0,8,0,0.2,concrete\n"
                            "8,0,8,5,0.2,concrete\n"
                            "8,5,0,5,0.2,concrete\n"
                            "0,5,0,0,0.2,concrete\n"
                            "3,0,3,3.8,0.1,plasterboard\n"
                            "5.5,1.2,5.5,5,0.12,brick\n"
                            "5.5,2.5,7,2.5,0.01,glass\n";

inline Settings
MakeSettings(double scale = 1, double bandwidth = 20e6)
{
    Settings settings;
    settings.frequency = CARRIER;
    settings.frequencyScale = scale;
    settings.bandwidth = bandwidth;
    settings.showProgress = false;
    settings.cache = "off";
    return settings;
}

inline Scene
MakeEmptyScene(const Rectangle& bounds)
{
    Scene scene;
    scene.SetBounds(bounds, {});
    return scene;
}

inline void
AddLoop(Scene& scene,
        const std::vector<Point>& corners,
        double thickness,
        const std::string& material)
{
    for (size_t i = 0; i < corners.size(); ++i)
    {
        scene.AddWall({corners[i], corners[(i + 1) % corners.size()]}, thickness, material, {});
    }
}

inline std::shared_ptr<Channel>
OpenOffice(Law& law, Settings settings)
{
    settings.scene = law.Write("office.csv", OFFICE_CSV);
    return Channel::Open(settings);
}

inline double
FriisDb(const Position& a, const Position& b, double frequency = CARRIER)
{
    return 20 * std::log10(SPEED_OF_LIGHT / (4 * PI * frequency * a.GetDistance(b)));
}

inline double
MeanDb(Channel& channel, const Position& a, const Position& b)
{
    return ToDb(channel.GetMeanGain(a, b));
}

inline double
PointDb(Channel& channel, const Position& a, const Position& b)
{
    return ToDb(std::norm(channel.GetPointResponse({a}, {b})));
}

inline Position
At(const Point& point, double z = 1)
{
    return {point.x, point.y, z};
}

inline Point
Towards(double degrees)
{
    return {std::cos(degrees * PI / 180), std::sin(degrees * PI / 180)};
}

inline std::vector<Position>
DrawPositions(const Rectangle& area, size_t count, unsigned seed = 1)
{
    std::mt19937 random(seed);
    std::uniform_real_distribution<> x(area.low.x, area.high.x);
    std::uniform_real_distribution<> y(area.low.y, area.high.y);
    std::vector<Position> positions(count);
    std::generate(positions.begin(), positions.end(), [&] {
        return Position{x(random), y(random), 1};
    });
    return positions;
}

/// @return the power of the difference over that of the reference, in dB
inline double
ErrorDb(const std::vector<Complex>& values, const std::vector<Complex>& reference)
{
    double error = 0;
    double power = 0;
    for (size_t i = 0; i < reference.size(); ++i)
    {
        error += std::norm(values.at(i) - reference[i]);
        power += std::norm(reference[i]);
    }
    return ToDb(error / power);
}

} // namespace mrfdpf

#endif
