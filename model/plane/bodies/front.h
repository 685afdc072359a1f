#ifndef MR_FDPF_PLANE_BODIES_FRONT_H
#define MR_FDPF_PLANE_BODIES_FRONT_H

#include "people/harmonics.h"
#include "plane/grid/lattice-wave.h"

namespace mrfdpf
{

/// A line source's wave on the lattice, some cells away.
struct Front
{
    Front(const LatticeWave& wave, const Point& way)
        : distance(way.GetLength()),
          direction(way * (1 / distance)),
          ray(wave.GetRay(direction))
    {
    }

    /// @return the harmonics that it has there, as the Hankel functions' are
    Eigen::VectorXcd Expand(int order, double wavenumber, double spreading) const
    {
        const Eigen::VectorXcd radial = ListSlowHankels(order, spreading * distance);
        const Complex centre =
            ListSlowHankels(0, wavenumber * distance)[0] * std::polar(1.0, -ray.phase * distance);
        return SpreadByAngle(radial * (centre / radial[0]), direction);
    }

    /// @param added cells by which its way was lengthened @return what takes one body's harmonics
    /// to another's
    Eigen::MatrixXcf Translate(int order, double wavenumber, double added) const
    {
        const Eigen::VectorXcd there =
            std::polar(1.0, ray.phase * added) * Expand(2 * order, wavenumber, wavenumber);
        return mrfdpf::Translate<std::complex<float>>(there.cast<std::complex<float>>(),
                                                      order,
                                                      order);
    }

    /// @return how it turns with the frequency
    Eigen::ArrayXcd Detune(const Eigen::ArrayXd& detunings) const
    {
        return detunings.unaryExpr([this](double detuning) -> Complex {
            return detuning == 0 ? 1 : std::polar(1.0, -detuning * distance / ray.speed);
        });
    }

    double distance;
    Point direction;
    LatticeWave::Ray ray;
};

} // namespace mrfdpf

#endif
