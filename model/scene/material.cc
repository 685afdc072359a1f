#include "scene/material.h"

#include "base/diagnostics.h"

namespace mrfdpf
{
namespace
{

bool
IsAdjustable(const Layer& layer)
{
    return layer.permittivity != 1.0 && std::abs(layer.permittivity) < 1000;
}

} // namespace

Material
Material::MakeConstant(const std::string& name, double permittivity, double conductivity)
{
    return {name, {{permittivity, 0, conductivity, 0}}};
}

const std::vector<Material>&
Material::GetBuiltIn()
{
    static const std::vector<Material> materials{
        {"concrete", {{5.24, 0, 0.0462, 0.7822, 1, 100}}},
        {"brick", {{3.91, 0, 0.0238, 0.16, 1, 40}}},
        {"plasterboard", {{2.73, 0, 0.0085, 0.9395, 1, 100}}},
        {"wood", {{1.99, 0, 0.0047, 1.0718, 0.001, 100}}},
        {"glass", {{6.31, 0, 0.0036, 1.3394, 0.1, 100}, {5.79, 0, 0.0004, 1.658, 220, 450}}},
        {"ceiling_board", {{1.48, 0, 0.0011, 1.075, 1, 100}, {1.52, 0, 0.0029, 1.029, 220, 450}}},
        {"chipboard", {{2.58, 0, 0.0217, 0.78, 1, 100}}},
        {"plywood", {{2.71, 0, 0.33, 0, 1, 40}}},
        {"marble", {{7.074, 0, 0.0055, 0.9262, 1, 60}}},
        {"floorboard", {{3.66, 0, 0.0044, 1.3515, 50, 100}}},
        {"metal", {{1, 0, 1e7, 0, 1, 100}}},
        {"very_dry_ground", {{3, 0, 0.00015, 2.52, 1, 10}}},
        {"medium_dry_ground", {{15, -0.1, 0.035, 1.63, 1, 10}}},
        {"wet_ground", {{30, -0.4, 0.15, 1.3, 1, 10}}},
        MakeConstant("air", 1, 0),
    };
    return materials;
}

Complex
Material::GetPermittivity(double frequency) const
{

    const double ghz = frequency / 1e9;
    const auto outside = [ghz](const Law& law) {
        return std::max({1.0, law.lowestGhz / ghz, ghz / law.highestGhz});
    };
    const Law& law = *std::min_element(laws.begin(), laws.end(), [&](const Law& a, const Law& b) {
        return outside(a) < outside(b);
    });
    if (outside(law) > 1)
    {
        WarnOnce("range of " + name,
                 Concat("ITU-R P.2040 gives ",
                        name,
                        " from ",
                        law.lowestGhz,
                        " to ",
                        law.highestGhz,
                        " GHz; extrapolating to ",
                        ghz,
                        " GHz"));
    }
    const double conductivity = conductivityFactor * law.c * std::pow(ghz, law.d);
    return {1 + permittivityFactor * (law.a * std::pow(ghz, law.b) - 1),
            -conductivity / (2 * PI * frequency * VACUUM_PERMITTIVITY)};
}

std::optional<double>
Adjustment::FindAbsorptionDb(const std::vector<Layer>& layers, double frequency)
{
    const double dbPerMetre = 40 * PI / std::log(10) * frequency / SPEED_OF_LIGHT;
    std::optional<double> sum;
    for (const Layer& layer : layers)
    {
        if (IsAdjustable(layer))
        {
            sum = sum.value_or(0) -
                  dbPerMetre * layer.thickness * std::sqrt(layer.permittivity).imag();
        }
    }
    return sum;
}

std::vector<Layer>
Adjustment::Apply(std::vector<Layer> layers, double frequency) const
{
    if (IsNone())
    {
        return layers;
    }
    double thickness = 0;
    for (const Layer& layer : layers)
    {
        thickness += IsAdjustable(layer) ? layer.thickness : 0;
    }
    const double nepers = addedLossDb * std::log(10) / 20;
    for (Layer& layer : layers)
    {
        if (IsAdjustable(layer))
        {
            const Complex index = std::sqrt(layer.permittivity);
            const double added = nepers * SPEED_OF_LIGHT / (2 * PI * frequency * thickness);
            const Complex adjusted(
                std::sqrt(1 + permittivityFactor * (std::pow(index.real(), 2) - 1)),
                std::min(-1e-9, index.imag() - added));
            layer.permittivity = adjusted * adjusted;
        }
    }
    return layers;
}

SlabResponse
SolveSlab(const std::vector<Layer>& layers, double frequency, double angle, Transverse transverse)
{
    const double wavenumber = 2 * PI * frequency / SPEED_OF_LIGHT;
    const double sine = std::sin(angle);
    // The admittance, or for the magnetic case the impedance, which turns the echo's sign.
    const Complex air = std::cos(angle);
    const bool magnetic = transverse == Transverse::MAGNETIC;
    // Works from the back to the front with decaying exponentials alone, so metal cannot overflow.
    SlabResponse response{1, 0};
    Complex behind = air;
    const auto crossInterface = [&](Complex ahead) {
        const Complex fresnel = (ahead - behind) / (ahead + behind);
        const Complex echoes = 1.0 + fresnel * response.reflection;
        response = {response.transmission * (1.0 + fresnel) / echoes,
                    (fresnel + response.reflection) / echoes};
        behind = ahead;
    };
    for (auto layer = layers.rbegin(); layer != layers.rend(); ++layer)
    {
        const Complex across = std::sqrt(layer->permittivity - sine * sine);
        crossInterface(magnetic ? across / layer->permittivity : across);
        const Complex passage = std::exp(Complex(0, -wavenumber * layer->thickness) * across);
        response.transmission *= passage;
        response.reflection *= passage * passage;
    }
    crossInterface(air);
    response.reflection *= magnetic ? -1 : 1;
    return response;
}

} // namespace mrfdpf
