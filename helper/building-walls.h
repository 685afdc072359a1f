#ifndef MR_FDPF_BUILDING_WALLS_H
#define MR_FDPF_BUILDING_WALLS_H

#include "scene/scene.h"

namespace ns3
{
class Building;
}

namespace mrfdpf
{

/// The walls between a building's rooms, of which ns-3 says nothing.
struct Partitions
{
    double thickness;
    std::string material;
    Location where;
};

/// Adds a building's walls at their height, with its floors and its roof as loose slabs.
void AddToPlan(Scene& scene, const ns3::Building& building, const Partitions& partitions);

/// Adds a storey for each floor. Beside other storeys, it merges those and joins their plan.
void AddAsStoreys(Scene& scene, const ns3::Building& building, const Partitions& partitions);

} // namespace mrfdpf

#endif
