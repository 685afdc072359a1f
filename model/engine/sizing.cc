#include "engine/sizing.h"

#include "base/units.h"

namespace mrfdpf
{

Sizing::Sizing(Scene scene, Settings settings)
    : m_scene(std::move(scene)),
      m_settings(std::move(settings))
{
}

Sizing::Verdict
Sizing::Judge(const TreeShape* shape) const
{
    const CostEstimate cost = shape ? EstimateCost(*shape, m_settings) : EstimateRoughly();
    const bool isRefused = shape ? cost.GetNeededLimit() > m_settings.memoryLimit : IsHopeless();
    return {cost, isRefused ? DescribeRefusal(cost) : ""};
}

void
Sizing::Admit(const TreeShape* shape) const
{
    const Verdict verdict = Judge(shape);
    if (!verdict.refusal.empty())
    {
        throw InputError(verdict.refusal);
    }
}

void
Sizing::AnnounceScale(double frequency) const
{
    const double scale = Summarize().scale;
    if (m_settings.frequencyScale == 0 && scale > 1)
    {
        const std::string note =
            Concat(m_settings.scene,
                   " is large for ",
                   FormatQuantity(frequency, "Hz"),
                   ", so it is solved at frequency scale ",
                   scale,
                   ": walls keep their loss, but fading varies that many times more slowly with "
                   "distance. See ",
                   DescribeOption("FrequencyScale"));
        WarnOnce(note, note);
    }
}

} // namespace mrfdpf
