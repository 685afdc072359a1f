#include "volume/grid/tlm-air.h"

namespace mrfdpf
{

// With t = tan(w dt / 2) and u = tan(k / 2), a wave along an axis needs the susceptance
// 4 t + load = 2 u (1 + t^2) / (1 + t u).

TlmAir::TlmAir(double wavenumber)
    : m_wavenumber(wavenumber),
      // A third cancels the anisotropy of order k^2, and the rest evens out that of order k^4.
      m_step(std::tan(wavenumber * (1.0 / 3 + 0.012 * wavenumber * wavenumber)))
{
    const double t = m_step;
    const double u = std::tan(wavenumber / 2);
    m_whole = 2 * u * (1 + t * t) / (1 + t * u);
    m_load = m_whole - 4 * t;
}

Complex
TlmAir::GetDelay(double wavenumber) const
{
    const double u = std::tan(wavenumber / 2);
    const double half = 1 + m_load * u / 4;
    const double rest = u - m_load / 2;
    return std::polar(1.0, -2 * std::atan(rest / (half + std::sqrt(half * half + u * rest))));
}

TlmMedium
TlmAir::MakeMedium(Complex permittivity) const
{
    TlmMedium medium = TlmMedium::MakeIsotropic(permittivity, 1, m_wavenumber);
    medium.conductance.fill(medium.conductance[0] + Complex(0, m_load * permittivity.real()));
    medium.resistance.fill({0, m_load});
    return medium;
}

Complex
TlmAir::ToTangent(Complex load) const
{
    const Complex susceptance = 4 * m_step + load / Complex(0, 1);
    return susceptance / (2 * (1 + m_step * m_step) - m_step * susceptance);
}

Complex
TlmAir::FromTangent(Complex tangent) const
{
    const Complex susceptance = 2 * (1 + m_step * m_step) * tangent / (1.0 + m_step * tangent);
    return Complex(0, 1) * (susceptance - 4 * m_step);
}

double
TlmAir::GetRingingLoad() const
{
    return 2 / m_step - 2 * m_step;
}

Complex
TlmAir::FindLoad(Complex relative) const
{
    return Complex(0, 1) * (m_load + m_whole * (relative - 1.0));
}

} // namespace mrfdpf
