#include "plane/grid/lattice-wave.h"

namespace mrfdpf
{

LatticeWave::LatticeWave(double wavenumber)
    : m_wavenumber(wavenumber),
      m_stiffness(4 - 4 * std::cyl_bessel_j(0.0, wavenumber))
{
}

Point
LatticeWave::GetCosines(const Point& direction) const
{
    // The cosines sum to 2 - q / 2, and the sines, which give the group velocity, lie along
    // the direction. That is a quadratic in the cosines' difference.
    const double sum = 2 - m_stiffness / 2;
    const double skew = direction.x * direction.x - direction.y * direction.y;
    const double rest = 2 - sum * sum / 2;
    const double difference =
        -2 * skew * rest / (sum + std::sqrt(sum * sum + 2 * skew * skew * rest));
    return {std::min(1.0, (sum + difference) / 2), std::min(1.0, (sum - difference) / 2)};
}

Point
LatticeWave::GetWaveVector(const Point& direction) const
{
    const Point cosines = GetCosines(direction);
    const double speed = std::sqrt(2 - cosines.Dot(cosines));
    return {std::atan2(speed * direction.x, cosines.x), std::atan2(speed * direction.y, cosines.y)};
}

double
LatticeWave::GetFarAmplitude(const Point& direction) const
{
    // Stationary phase: the amplitude falls with the group speed and the curvature of the
    // dispersion curve.
    const Point cosines = GetCosines(direction);
    const double speed = std::sqrt(2 - cosines.Dot(cosines));
    const double bend =
        cosines.x * direction.y * direction.y + cosines.y * direction.x * direction.x;
    return std::sqrt(m_wavenumber / (speed * bend));
}

LatticeWave::Ray
LatticeWave::GetRay(const Point& direction) const
{
    const Point cosines = GetCosines(direction);
    const double speed = std::sqrt(2 - cosines.Dot(cosines));
    const double bend =
        cosines.x * direction.y * direction.y + cosines.y * direction.x * direction.x;
    return {GetWaveVector(direction).Dot(direction), speed / bend, speed};
}

Complex
LatticeWave::GetFarField(const Point& offset) const
{
    const double distance = offset.GetLength();
    const Point direction = offset * (1 / distance);
    const double phase = m_wavenumber * distance;
    return std::polar(GetFarAmplitude(direction) / std::sqrt(8 * PI * phase),
                      -GetWaveVector(direction).Dot(offset) - PI / 4 + 1 / (8 * phase));
}

std::vector<Complex>
LatticeWave::TabulateNearField(int count) const
{
    // A Fourier integral along x. Its path bends around the branch points, on the side that
    // makes the waves outgoing, and then the trapezoid rule converges exponentially.
    constexpr double BEND = 0.15;
    const int steps = static_cast<int>(std::ceil(200 / m_wavenumber)) + 4 * count;
    std::vector<Complex> table(static_cast<size_t>(count) * count);
    for (int step = 0; step < steps; ++step)
    {
        const double angle = PI * (step + 0.5) / steps;
        const Complex along(angle, BEND * std::sin(angle));
        const Complex half = 2.0 - m_stiffness / 2 - std::cos(along);
        Complex decay = half - std::sqrt(half * half - 1.0);
        decay = std::abs(decay) > 1 ? 1.0 / decay : decay;
        const Complex weight =
            Complex(1, BEND * std::cos(angle)) / ((1.0 / decay - decay) * (1.0 * steps));
        for (int x = 0; x < count; ++x)
        {
            Complex term = weight * std::cos(along * (1.0 * x));
            for (int y = 0; y < count; ++y, term *= decay)
            {
                table[y * count + x] += term;
            }
        }
    }
    return table;
}

} // namespace mrfdpf
