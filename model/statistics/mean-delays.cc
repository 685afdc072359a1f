#include "statistics/mean-delays.h"

#include "statistics/delay-statistics.h"

namespace mrfdpf
{

double
MeanDelays::Get(const std::shared_ptr<Channel>& channel, const End& a, const End& b)
{
    if (b.position < a.position)
    {
        return Get(channel, b, a);
    }
    const double capacity = MemoryBudget{channel->GetSettings().memoryLimit}.ForResults();
    auto& delays = m_delays.try_emplace(channel, capacity).first->second;
    return delays.FindOrMake(Append(End::MakeKey(a, b), a.isMoving, b.isMoving),
                             [&] { return FindDelayMoments(ScanLink(*channel, a, b)).mean; });
}

} // namespace mrfdpf
