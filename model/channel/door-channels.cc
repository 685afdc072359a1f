#include "channel/door-channels.h"

#include "base/shared-registry.h"
#include "store/tree-series.h"

namespace mrfdpf
{

std::shared_ptr<DoorChannels>
DoorChannels::Open(const std::shared_ptr<Channel>& asWritten)
{
    return FindOrMakeShared<DoorChannels>(Concat(asWritten.get()), [&] {
        return std::make_shared<DoorChannels>(asWritten);
    });
}

DoorChannels::DoorChannels(std::shared_ptr<Channel> asWritten)
    : m_asWritten(std::move(asWritten)),
      m_recent{{GetScene().GetDoorStates(), m_asWritten}}
{
}

void
DoorChannels::MakeRoom()
{
    constexpr double LIMIT_PER_STATE = 250e6; // A state's grid and shape take about a tenth of this
    const MemoryBudget budget{m_asWritten->GetSettings().memoryLimit};
    while (m_recent.size() > 2 &&
           (static_cast<double>(m_recent.size()) * LIMIT_PER_STATE > budget.limit ||
            TreeSeries::MakeRoom(budget, 0) < budget.ForCaches() / 4))
    {
        m_recent.pop_back();
    }
}

const std::shared_ptr<Channel>&
DoorChannels::Select(const DoorStates& states)
{
    const auto known = std::find_if(m_recent.begin(), m_recent.end(), [&](const auto& each) {
        return each.first == states;
    });
    if (known == m_recent.begin())
    {
        return known->second;
    }
    const std::vector<End> expected = m_recent.front().second->GetExpected();
    if (known != m_recent.end())
    {
        m_recent.splice(m_recent.begin(), m_recent, known);
    }
    else
    {
        Scene scene = GetScene();
        scene.SetDoorStates(states);
        m_recent.emplace_front(states,
                               states == GetScene().GetDoorStates()
                                   ? m_asWritten
                                   : Channel::Open(std::move(scene), m_asWritten->GetSettings()));
        MakeRoom();
    }
    m_recent.front().second->Expect(expected);
    return m_recent.front().second;
}

} // namespace mrfdpf
