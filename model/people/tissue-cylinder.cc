#include "people/tissue-cylinder.h"

#include <array>

namespace mrfdpf
{

namespace
{

/// @return J_(n+1)(z) / J_n(z) for n from 0 to the order, which stays finite where J overflows
template <typename Number>
std::vector<Number>
ListBesselRatios(int order, Number z)
{
    std::vector<Number> ratios(order + 1);
    Number ratio = 0;
    for (int n = order + static_cast<int>(1.2 * std::abs(z)) + 30; n >= 0; --n)
    {
        ratio = 1.0 / (2.0 * (n + 1) / z - ratio);
        ratios[std::min(n, order)] = ratio;
    }
    return ratios;
}

} // namespace

Complex
GetTissuePermittivity(double frequency)
{
    struct Relaxation
    {
        double step;
        double seconds;
        double breadth;
    };

    constexpr std::array<Relaxation, 4> TERMS{{{50, 7.234e-12, 0.1},
                                               {7000, 353.678e-9, 0.1},
                                               {1.2e6, 318.31e-6, 0.1},
                                               {2.5e7, 2.274e-3, 0}}};
    constexpr double CONDUCTIVITY = 0.2;
    const double omega = 2 * PI * frequency;
    Complex permittivity(4, -CONDUCTIVITY / (omega * VACUUM_PERMITTIVITY));
    for (const auto& [step, seconds, breadth] : TERMS)
    {
        permittivity += step / (1.0 + std::pow(Complex(0, omega * seconds), 1 - breadth));
    }
    return permittivity;
}

TissueCylinder::TissueCylinder(double frequency, double wavenumber, double margin)
    : order(static_cast<int>(
          std::ceil(wavenumber * RADIUS + margin * std::cbrt(wavenumber * RADIUS)))),
      scattering(CountHarmonics(order))
{
    const double x = wavenumber * RADIUS;
    const Complex index = std::sqrt(GetTissuePermittivity(frequency));
    const std::vector<Complex> inside = ListBesselRatios(order, index * x);
    const std::vector<double> outside = ListBesselRatios(order, x);
    const Eigen::VectorXcd hankels = ListSlowHankels(order + 1, x) * std::polar(1.0, -x);
    for (Eigen::Index n = 0; n <= order; ++n)
    {
        // The field and its slope are continuous at the skin. J follows from the Wronskian.
        const double bessel =
            2 / (PI * x * (hankels[n + 1].imag() - outside[n] * hankels[n].imag()));
        const Complex load = index * inside[n];
        scattering[2 * n] = scattering[std::max<Eigen::Index>(2 * n - 1, 0)] =
            -bessel * (load - outside[n]) / (load * hankels[n] - hankels[n + 1]);
    }
}

} // namespace mrfdpf
