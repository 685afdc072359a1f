#ifndef MR_FDPF_TEST_SUPPORT_MIMO_FIXTURES_H
#define MR_FDPF_TEST_SUPPORT_MIMO_FIXTURES_H

#include "adapters.h"
#include "support/ns3-fixtures.h"

#include "ns3/pointer.h"
#include "ns3/uniform-planar-array.h"

namespace mrfdpf
{

constexpr auto FIELD_YAML = "bounds: [-1, -1, 9, 6]\nwalls: []\n";

inline ns3::Ptr<ns3::PhasedArrayModel>
MakeArray(uint32_t columns, uint32_t rows = 1, double bearingDegrees = 0)
{
    using namespace ns3;
    return CreateObjectWithAttributes<UniformPlanarArray>("NumColumns",
                                                          UintegerValue(columns),
                                                          "NumRows",
                                                          UintegerValue(rows),
                                                          "BearingAngle",
                                                          DoubleValue(bearingDegrees * PI / 180));
}

inline ns3::Vector
ToVector(const Position& position)
{
    return {position.x, position.y, position.z};
}

} // namespace mrfdpf

#endif
