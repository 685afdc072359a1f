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
    if (m_channel != channel)
    {
        m_channel = channel;
        m_delays.ShrinkTo(0);
        m_delays.SetCapacity(MemoryBudget{channel->GetSettings().memoryLimit}.ForResults());
    }
    return m_delays.FindOrMake(Append(End::MakeKey(a, b), a.isMoving, b.isMoving),
                               [&] { return FindDelayMoments(ScanLink(*channel, a, b)).mean; });
}

} // namespace mrfdpf
