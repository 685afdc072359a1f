#include "mr-fdpf-room-walk-mobility-model.h"

#include "adapters.h"
#include "base/shared-registry.h"
#include "formats/scene-reader.h"
#include "people/walkways.h"

#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MrFdpfRoomWalkMobilityModel);

TypeId
MrFdpfRoomWalkMobilityModel::GetTypeId()
{
    using Model = MrFdpfRoomWalkMobilityModel;
    static const TypeId tid =
        TypeId("ns3::MrFdpfRoomWalkMobilityModel")
            .SetParent<MobilityModel>()
            .SetGroupName("MrFdpf")
            .AddConstructor<Model>()
            .AddAttribute("Scene",
                          "The floor plan",
                          StringValue(""),
                          MakeStringAccessor(&Model::m_scene),
                          MakeStringChecker())
            .AddAttribute("BuildingState",
                          "The doors that differ from the scene",
                          PointerValue(),
                          MakePointerAccessor(&Model::m_state),
                          MakePointerChecker<MrFdpfBuildingState>())
            .AddAttribute("Speed",
                          "Of each walk, in metres a second",
                          StringValue("ns3::UniformRandomVariable[Min=0.8|Max=1.4]"),
                          MakePointerAccessor(&Model::m_speed),
                          MakePointerChecker<RandomVariableStream>())
            .AddAttribute("Pause",
                          "At each goal, in seconds",
                          StringValue("ns3::UniformRandomVariable[Min=0|Max=10]"),
                          MakePointerAccessor(&Model::m_pause),
                          MakePointerChecker<RandomVariableStream>());
    return tid;
}

#if MR_FDPF_COPIES_MOBILITY
Ptr<MobilityModel>
MrFdpfRoomWalkMobilityModel::Copy() const
{
    const auto copy = CreateObject<MrFdpfRoomWalkMobilityModel>();
    copy->m_scene = m_scene;
    copy->m_state = m_state;
    copy->m_speed = m_speed;
    copy->m_pause = m_pause;
    copy->m_motion = m_motion;
    return copy;
}
#endif

void
MrFdpfRoomWalkMobilityModel::DoInitialize()
{
    m_hasStarted = true;
    if (m_state)
    {
        m_state->TraceConnectWithoutContext(
            "DoorChanged",
            MakeCallback(&MrFdpfRoomWalkMobilityModel::HeedDoor, this));
    }
    StartWalk();
    MobilityModel::DoInitialize();
}

void
MrFdpfRoomWalkMobilityModel::NotifyConstructionCompleted()
{
    MobilityModel::NotifyConstructionCompleted();
    Simulator::ScheduleDestroy(&MrFdpfRoomWalkMobilityModel::Stop,
                               Ptr<MrFdpfRoomWalkMobilityModel>(this));
}

void
MrFdpfRoomWalkMobilityModel::DoDispose()
{
    Stop();
    MobilityModel::DoDispose();
}

void
MrFdpfRoomWalkMobilityModel::Stop()
{
    if (m_state && m_hasStarted)
    {
        m_state->TraceDisconnectWithoutContext(
            "DoorChanged",
            MakeCallback(&MrFdpfRoomWalkMobilityModel::HeedDoor, this));
    }
    m_state = nullptr;
    m_next.Cancel();
    m_next = EventId(); // The event holds this model
    m_corners.clear();
    m_hasStarted = false;
}

void
MrFdpfRoomWalkMobilityModel::StartWalk()
{
    if (!m_hasStarted)
    {
        return;
    }
    const Vector here = DoGetPosition();
    m_metresPerSecond = m_speed->GetValue();
    mrfdpf::OrFatalError([&] {
        if (m_scene.empty() || !(m_metresPerSecond > 0))
        {
            throw mrfdpf::InputError(
                "MrFdpfRoomWalkMobilityModel needs a Scene, and a Speed above 0");
        }
        std::string key = mrfdpf::Concat(here.z, ' ', m_scene);
        for (const auto& [name, isOpen] :
             m_state ? m_state->GetDoors() : std::map<std::string, bool>())
        {
            key += mrfdpf::Concat('\n', name, isOpen);
        }
        m_walkways = mrfdpf::FindOrMakeShared<mrfdpf::Walkways>(key, [&] {
            mrfdpf::Scene scene = mrfdpf::ReadScene(m_scene);
            scene.SetDoorStates(mrfdpf::FindDoorStates(scene, PeekPointer(m_state)));
            return std::make_shared<mrfdpf::Walkways>(scene, here.z);
        });
        const size_t goal =
            m_walkways->ChooseGoal(m_walkways->FindPlace({here.x, here.y}), m_goal->GetValue());
        m_corners = {here};
        for (const mrfdpf::Point& corner : m_walkways->FindRoute({here.x, here.y}, goal))
        {
            m_corners.emplace_back(corner.x, corner.y, here.z);
        }
    });
    StartLeg();
}

void
MrFdpfRoomWalkMobilityModel::StartLeg()
{
    constexpr double SHORTEST_REST = 1e-3; // With one place in reach, time must still pass
    if (m_corners.empty())
    {
        return;
    }
    const Vector here = m_corners.front();
    m_corners.pop_front();
    m_motion.SetPosition(here);
    // The events keep the model alive, which may have no node.
    const Ptr<MrFdpfRoomWalkMobilityModel> self(this);
    if (m_corners.empty())
    {
        m_next = Simulator::Schedule(Seconds(std::max(m_pause->GetValue(), SHORTEST_REST)),
                                     &MrFdpfRoomWalkMobilityModel::StartWalk,
                                     self);
    }
    else
    {
        const Vector way = m_corners.front() - here;
        const double seconds = way.GetLength() / m_metresPerSecond;
        m_motion.SetVelocity(seconds > 0 ? Vector(way.x / seconds, way.y / seconds, 0) : Vector());
        m_motion.Unpause();
        m_next =
            Simulator::Schedule(Seconds(seconds), &MrFdpfRoomWalkMobilityModel::StartLeg, self);
    }
    NotifyCourseChange();
}

void
MrFdpfRoomWalkMobilityModel::HeedDoor(const std::string& /* name */, bool open)
{
    if (!open && !m_corners.empty())
    {
        DoSetPosition(DoGetPosition());
    }
}

Vector
MrFdpfRoomWalkMobilityModel::DoGetPosition() const
{
    m_motion.Update();
    return m_motion.GetCurrentPosition();
}

void
MrFdpfRoomWalkMobilityModel::DoSetPosition(const Vector& position)
{
    m_motion.SetPosition(position);
    m_corners.clear();
    if (m_hasStarted)
    {
        m_next.Cancel();
        m_next = Simulator::ScheduleNow(&MrFdpfRoomWalkMobilityModel::StartWalk,
                                        Ptr<MrFdpfRoomWalkMobilityModel>(this));
    }
}

Vector
MrFdpfRoomWalkMobilityModel::DoGetVelocity() const
{
    return m_motion.GetVelocity();
}

int64_t
MrFdpfRoomWalkMobilityModel::DoAssignStreams(int64_t stream)
{
    m_speed->SetStream(stream);
    m_pause->SetStream(stream + 1);
    m_goal->SetStream(stream + 2);
    return 3;
}

} // namespace ns3
