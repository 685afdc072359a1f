#ifndef MR_FDPF_ROOM_WALK_MOBILITY_MODEL_H
#define MR_FDPF_ROOM_WALK_MOBILITY_MODEL_H

#include "mr-fdpf-building-state.h"

#include "ns3/constant-velocity-helper.h"
#include "ns3/event-id.h"
#include "ns3/mr-fdpf-ns3-version.h"
#include "ns3/random-variable-stream.h"

#include <deque>
#include <memory>

namespace mrfdpf
{
class Walkways;
}

namespace ns3
{

/**
 * \ingroup mr-fdpf
 * \brief Wanders from room to room through the doorways, on the floor where it starts.
 *
 * It picks a goal evenly from the indoor area in reach, takes a short way there at one Speed, and
 * rests for a Pause. It keeps 0.2 m from walls and furniture. A shut door is a wall to it.
 */
class MrFdpfRoomWalkMobilityModel : public MobilityModel
{
  public:
    /// \return the object TypeId
    static TypeId GetTypeId();

#if MR_FDPF_COPIES_MOBILITY
    Ptr<MobilityModel> Copy() const override;
#endif

  private:
    void NotifyConstructionCompleted() override;
    void DoInitialize() override;
    void DoDispose() override;
    Vector DoGetPosition() const override;
    void DoSetPosition(const Vector& position) override;
    Vector DoGetVelocity() const override;
    int64_t DoAssignStreams(int64_t stream) override;

    /// Lets go of the state, which holds this model if it is a person's.
    void Stop();

    /// Picks a goal, and sets off.
    void StartWalk();

    /// Heads for the next corner, or rests at the goal.
    void StartLeg();

    /// Gives up the walk, since the door may be in its way.
    void HeedDoor(const std::string& name, bool open);

    std::string m_scene;               //!< The attribute Scene
    Ptr<MrFdpfBuildingState> m_state;  //!< The attribute BuildingState
    Ptr<RandomVariableStream> m_speed; //!< The attribute Speed
    Ptr<RandomVariableStream> m_pause; //!< The attribute Pause
    Ptr<UniformRandomVariable> m_goal{CreateObject<UniformRandomVariable>()}; //!< Picks the goals
    std::shared_ptr<const mrfdpf::Walkways> m_walkways; //!< Shared with others on the floor
    std::deque<Vector> m_corners;                       //!< Still ahead, the next first
    double m_metresPerSecond{0};                        //!< Of this walk
    ConstantVelocityHelper m_motion;                    //!< Along this leg
    EventId m_next;                                     //!< The end of this leg or rest
    bool m_hasStarted{false};                           //!< Whether it is initialized
};

} // namespace ns3

#endif
