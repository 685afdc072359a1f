#ifndef MR_FDPF_BUILDING_STATE_H
#define MR_FDPF_BUILDING_STATE_H

#include "ns3/mobility-model.h"
#include "ns3/object.h"
#include "ns3/traced-callback.h"

#include <map>
#include <string>
#include <vector>

namespace ns3
{

/**
 * \ingroup mr-fdpf
 * \brief The doors that differ from their scene, and the people in it.
 *
 * Models see it through their attribute BuildingState. MrFdpfHelper has one for all that it makes.
 */
class MrFdpfBuildingState : public Object
{
  public:
    /// Takes a door's name, and whether it is open now.
    using DoorTracedCallback = void (*)(const std::string& name, bool open);

    /// \return the object TypeId
    static TypeId GetTypeId();

    /// Opens or shuts a door or a window. A name that the scene lacks stops the next query.
    void SetDoorOpen(const std::string& name, bool open);

    /// Adds someone who stands upright, on the floor under the model's position.
    void AddPerson(const Ptr<MobilityModel>& person);

    /// Takes away someone who was added.
    void RemovePerson(const Ptr<MobilityModel>& person);

    /// \return whether each door that was set is open, by its name
    const std::map<std::string, bool>& GetDoors() const
    {
        return m_doors;
    }

    /// \return how often a door has changed
    size_t CountDoorChanges() const
    {
        return m_doorChanges;
    }

    /// \return those who were added
    const std::vector<Ptr<MobilityModel>>& GetPeople() const
    {
        return m_people;
    }

  protected:
    void DoDispose() override;

  private:
    std::map<std::string, bool> m_doors;                  //!< By name
    size_t m_doorChanges{0};                              //!< So far
    std::vector<Ptr<MobilityModel>> m_people;             //!< In the order of their adding
    TracedCallback<const std::string&, bool> m_doorTrace; //!< The trace source DoorChanged
};

} // namespace ns3

#endif
