#ifndef MR_FDPF_NODE_ANTENNA_H
#define MR_FDPF_NODE_ANTENNA_H

#include "ns3/antenna-model.h"
#include "ns3/phased-array-model.h"

namespace ns3
{

/**
 * \ingroup mr-fdpf
 * \brief Tells the scalar and spectrum models of a node's antenna, which ns-3 does not pass on.
 *
 * Aggregate it to the node, or to a MobilityModel that has none. MrFdpfHelper does so for you.
 */
class MrFdpfNodeAntenna : public Object
{
  public:
    MrFdpfNodeAntenna();

    /// \return the object TypeId
    static TypeId GetTypeId();

    /// \return whether any was ever made
    static bool IsInUse();

    /// \return the one that is aggregated to the object, or null
    static Ptr<MrFdpfNodeAntenna> Find(const Object& node);

    /// \return the one that is aggregated to the object, which is added if need be
    static Ptr<MrFdpfNodeAntenna> Install(const Ptr<Object>& node);

    /// \return the attribute Pattern
    Ptr<AntennaModel> GetPattern() const;

    /// \return the attribute Array
    Ptr<PhasedArrayModel> GetArray() const;

    /// \return the attribute Count
    uint32_t GetCount() const;

    /// \return the attribute AlsoOnPhy
    bool IsAlsoOnPhy() const;

  private:
    Ptr<AntennaModel> m_pattern;   //!< Of each element
    Ptr<PhasedArrayModel> m_array; //!< In place of the pattern and the count
    uint32_t m_count{0};           //!< Elements in a line
    bool m_alsoOnPhy{false};       //!< Whether the channel applies the pattern too
};

} // namespace ns3

#endif
