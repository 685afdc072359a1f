#include "engine/pattern.h"

#include "base/diagnostics.h"
#include "base/number-key.h"

#include <string_view>

namespace mrfdpf
{
namespace
{

constexpr int SAMPLES = 720;

/// Its sources then span 13 wavelengths, and its beam is about 8 degrees wide.
constexpr int HIGHEST_ORDER = 36;

} // namespace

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

} // namespace mrfdpf
