#include "mr-fdpf-building-state.h"

#include "ns3/node.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MrFdpfBuildingState);

TypeId
MrFdpfBuildingState::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::MrFdpfBuildingState")
            .SetParent<Object>()
            .SetGroupName("MrFdpf")
            .AddConstructor<MrFdpfBuildingState>()
            .AddTraceSource("DoorChanged",
                            "A door or a window has opened or shut",
                            MakeTraceSourceAccessor(&MrFdpfBuildingState::m_doorTrace),
                            "ns3::MrFdpfBuildingState::DoorTracedCallback");
    return tid;
}

void
MrFdpfBuildingState::DoDispose()
{
    m_people.clear();
    Object::DoDispose();
}

void
MrFdpfBuildingState::SetDoorOpen(const std::string& name, bool open)
{
    const auto [entry, isNew] = m_doors.try_emplace(name, open);
    if (isNew || entry->second != open)
    {
        entry->second = open;
        ++m_doorChanges;
        m_doorTrace(name, open);
    }
}

void
MrFdpfBuildingState::AddPerson(const Ptr<MobilityModel>& person)
{
    if (!person)
    {
        NS_FATAL_ERROR(
            "mr-fdpf: AddPerson was given a null MobilityModel; install one on the node first");
    }
    if (std::count(m_people.begin(), m_people.end(), person) > 0)
    {
        return;
    }
    m_people.push_back(person);
    // Only a node starts its model, and many do not walk until they are started.
    Simulator::ScheduleNow(
        +[](Ptr<MobilityModel> model) { // NOLINT(performance-unnecessary-value-param)
            if (!model->GetObject<Node>())
            {
                model->Initialize();
            }
        },
        person);
}

void
MrFdpfBuildingState::RemovePerson(const Ptr<MobilityModel>& person)
{
    m_people.erase(std::remove(m_people.begin(), m_people.end(), person), m_people.end());
}

} // namespace ns3
