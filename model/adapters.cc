#include "adapters.h"

#include <map>

namespace mrfdpf
{
namespace
{

/// @return whether a model keeps its velocity between changes of course
bool
WalksStraight(const ns3::TypeId& type)
{
    static std::map<uint16_t, bool> known;
    const auto [entry, isNew] = known.try_emplace(type.GetUid(), false);
    for (const char* name : {"ConstantVelocity",
                             "GaussMarkov",
                             "MrFdpfRoomWalk",
                             "RandomDirection2d",
                             "RandomWalk2d",
                             "RandomWalk2dOutdoor",
                             "RandomWaypoint",
                             "SteadyStateRandomWaypoint",
                             "Waypoint"})
    {
        entry->second =
            entry->second || (isNew && type.GetName() == Concat("ns3::", name, "MobilityModel"));
    }
    return entry->second;
}

} // namespace

End
ToEnd(const ns3::MobilityModel& mobility)
{
    const ns3::Vector velocity = mobility.GetVelocity();
    End end(ToPosition(mobility.GetPosition()),
            velocity.x != 0 || velocity.y != 0 || velocity.z != 0);
    if (end.isMoving && WalksStraight(mobility.GetInstanceTypeId()))
    {
        end.heading = {velocity.x, velocity.y};
    }
    return end;
}

DoorStates
FindDoorStates(const Scene& scene, const ns3::MrFdpfBuildingState* state)
{
    DoorStates states = scene.GetDoorStates();
    if (state)
    {
        for (const auto& [name, isOpen] : state->GetDoors())
        {
            states[scene.FindDoor(name)] = isOpen;
        }
    }
    return states;
}

} // namespace mrfdpf
