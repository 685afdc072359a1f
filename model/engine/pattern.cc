#include "engine/pattern.h"

#include <Eigen/Cholesky>
#include <string_view>

namespace mrfdpf
{
namespace
{

constexpr int SAMPLES = 720;

/// Its sources then span 13 wavelengths, and its beam is about 8 degrees wide.
constexpr int HIGHEST_ORDER = 36;

} // namespace

double
MakeId(const std::vector<double>& numbers)
{
    const std::string_view bytes(reinterpret_cast<const char*>(numbers.data()),
                                 numbers.size() * sizeof(double));
    return static_cast<double>((std::hash<std::string_view>()(bytes) >> 12) + 1);
}

Pattern::Pattern(const std::function<double(double)>& amplitude)
    : m_amplitudes(SAMPLES)
{
    double missing = 0;
    for (int i = 0; i < SAMPLES; ++i)
    {
        m_amplitudes[i] = amplitude(2 * PI * i / SAMPLES);
        if (!std::isfinite(m_amplitudes[i]))
        {
            throw InputError(
                Concat("an antenna has no finite gain at ", 360.0 * i / SAMPLES, " degrees"));
        }
        m_peak = std::max(m_peak, m_amplitudes[i]);
        missing += m_amplitudes[i] * m_amplitudes[i] / SAMPLES;
    }
    m_id = MakeId(m_amplitudes);
    const double negligible = 2e-4 * missing;
    for (;; ++m_order)
    {
        Complex harmonic;
        for (int i = 0; i < SAMPLES; ++i)
        {
            harmonic += m_amplitudes[i] * std::polar(1.0 / SAMPLES, 2 * PI * i * m_order / SAMPLES);
        }
        missing -= (m_order == 0 ? 1 : 2) * std::norm(harmonic);
        if (missing <= negligible || m_order == HIGHEST_ORDER)
        {
            break;
        }
    }
    if (missing > 100 * negligible)
    {
        WarnOnce("sharp pattern",
                 "an antenna's pattern is sharper than about 8 degrees, and is smoothed");
    }
}

double
Pattern::GetAmplitude(const Point& direction) const
{
    const double place = (std::atan2(direction.y, direction.x) / (2 * PI) + 1) * SAMPLES;
    const int below = static_cast<int>(place);
    return m_amplitudes[below % SAMPLES] * (below + 1 - place) +
           m_amplitudes[(below + 1) % SAMPLES] * (place - below);
}

double
Pattern::GetRadius(const GridLayout& layout) const
{
    // Sources within a radius r radiate harmonics up to k r without cancelling each other.
    return (m_order + 3) / layout.GetWavenumber();
}

Source
SynthesizePattern(const StencilMaker& stencils, const Point& point, const Pattern& pattern)
{
    constexpr double SMOOTHING = 1e-5;
    const GridLayout& layout = stencils.GetGrid().GetLayout();
    Source taps = stencils.FindAirNear(point, pattern.GetRadius(layout));
    const std::vector<StencilMaker::PlaneWave> waves =
        StencilMaker::SpreadWaves(layout, 3 * pattern.GetOrder() + 24, 2 * PI);
    const Point at = layout.ToCells(point);
    Eigen::MatrixXcd radiation(waves.size(), taps.size());
    Eigen::VectorXcd wanted(waves.size());
    for (Eigen::Index i = 0; i < radiation.rows(); ++i)
    {
        const StencilMaker::PlaneWave& wave = waves[i];
        wanted[i] = std::sqrt(wave.weight) * wave.amplitude * pattern.GetAmplitude(wave.direction);
        for (Eigen::Index j = 0; j < radiation.cols(); ++j)
        {
            const Point offset = Point{1.0 * taps[j].cell[0], 1.0 * taps[j].cell[1]} - at;
            radiation(i, j) = std::polar(std::sqrt(wave.weight * taps[j].weight.real()),
                                         wave.waveVector.Dot(offset));
        }
    }
    // (H^H H + mu Sm)^-1 H^H Z, where Sm is the inverse of each tap's closeness. It is solved by
    // direction, of which there are fewer than taps.
    Eigen::MatrixXcd normal = radiation * radiation.adjoint();
    normal.diagonal().array() += SMOOTHING * normal.trace();
    const Eigen::VectorXcd weights = radiation.adjoint() * normal.llt().solve(wanted);
    for (Eigen::Index j = 0; j < weights.size(); ++j)
    {
        taps[j].weight = std::sqrt(taps[j].weight.real()) * weights[j];
    }
    return taps;
}

} // namespace mrfdpf
