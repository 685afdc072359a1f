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
    for (auto each = m_delays.begin(); each != m_delays.end();)
    {
        each = each->first.expired() ? m_delays.erase(each) : std::next(each);
    }
    auto& delays = m_delays.try_emplace(channel, capacity).first->second;
    return delays.FindOrMake(
        Append(End::MakeKey(a, b), a.isMoving, b.isMoving, channel->GetCrowd().GetId()),
        [&] { return FindDelayMoments(ScanLink(*channel, a, b)).mean; });
}

} // namespace mrfdpf
