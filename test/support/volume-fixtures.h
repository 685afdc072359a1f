#ifndef MR_FDPF_TEST_SUPPORT_VOLUME_FIXTURES_H
#define MR_FDPF_TEST_SUPPORT_VOLUME_FIXTURES_H

#include "support/fixtures.h"

#include <Eigen/Geometry>

namespace mrfdpf
{

/// At this frequency, metres are wavelengths.
constexpr double METRE_WAVES = SPEED_OF_LIGHT;

inline std::shared_ptr<Channel>
OpenScene(Law& law, const std::string& yaml, Settings settings)
{
    settings.scene = law.Write("scene.yaml", yaml);
    return Channel::Open(settings);
}

inline Settings
InSpace(double frequency = METRE_WAVES, double scale = 1)
{
    Settings settings = MakeSettings(scale);
    settings.engine = "3d";
    settings.frequency = frequency;
    return settings;
}

inline Eigen::Vector3d
ToEigen(const Position& position)
{
    return {position.x, position.y, position.z};
}

/// @return an end with one element that has no directivity, and the polarization of a dipole
inline End
WithDipole(const Position& position, const Position& axis)
{
    End end(position);
    end.antenna = std::make_shared<Antenna>(
        std::vector<Antenna::Element>(1),
        [&](double azimuth, double inclination, int) {
            const Point level = Towards(azimuth * 180 / PI);
            const double theta =
                std::cos(inclination) * level.Dot(axis.InPlan()) - std::sin(inclination) * axis.z;
            const double phi = level.Cross(axis.InPlan());
            return Polarization{theta / std::hypot(theta, phi), phi / std::hypot(theta, phi)};
        });
    return end;
}

/// @return the channel between two short dipoles of 0 dBi in free space, with the near field
inline Complex
CoupleDipoles(const Position& a,
              const Position& axisA,
              const Position& b,
              const Position& axisB,
              double frequency = METRE_WAVES)
{
    const Eigen::Vector3d direction = ToEigen(b - a).normalized();
    const double radians = 2 * PI * frequency / SPEED_OF_LIGHT * a.GetDistance(b);
    const double both = ToEigen(axisA).normalized().dot(ToEigen(axisB).normalized());
    const double along =
        ToEigen(axisA).normalized().dot(direction) * ToEigen(axisB).normalized().dot(direction);
    return std::polar(0.5 / radians, -radians) *
           (both - along + (3 * along - both) * Complex(1 / (radians * radians), 1 / radians));
}

inline double
ToAmplitudeDb(Complex amplitude)
{
    return ToDb(std::norm(amplitude));
}

/**
 * One layer in air, by Fresnel's coefficients. @param sine of the angle, or complex for a near
 * field
 * @return the transmission over that of air in its place
 */
inline Complex
PassLayer(Complex permittivity, double radians, Complex sine, Transverse transverse)
{
    const Complex air = std::sqrt(1.0 - sine * sine);
    const Complex inside = std::sqrt(permittivity - sine * sine);
    const Complex load = transverse == Transverse::MAGNETIC ? inside / permittivity : inside;
    const Complex echo = std::pow((air - load) / (air + load), 2);
    const Complex passage = std::exp(Complex(0, -radians) * inside);
    return (1.0 - echo) * passage / (1.0 - echo * passage * passage) *
           std::exp(Complex(0, radians) * air);
}

} // namespace mrfdpf

#endif
