#include "engine/sizing.h"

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

} // namespace mrfdpf
