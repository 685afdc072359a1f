#include "mr-fdpf-node-antenna.h"

#include "ns3/boolean.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

namespace ns3
{

namespace
{

/// A search of a node's aggregates takes longer than a known link, and most scripts make none.
bool g_anyWasMade = false;

} // namespace

NS_OBJECT_ENSURE_REGISTERED(MrFdpfNodeAntenna);

MrFdpfNodeAntenna::MrFdpfNodeAntenna()
{
    g_anyWasMade = true;
}

bool
MrFdpfNodeAntenna::IsInUse()
{
    return g_anyWasMade;
}

Ptr<MrFdpfNodeAntenna>
MrFdpfNodeAntenna::Find(const Object& node)
{
    return g_anyWasMade ? node.GetObject<MrFdpfNodeAntenna>() : nullptr;
}

TypeId
MrFdpfNodeAntenna::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::MrFdpfNodeAntenna")
            .SetParent<Object>()
            .SetGroupName("MrFdpf")
            .AddConstructor<MrFdpfNodeAntenna>()
            .AddAttribute("Pattern",
                          "The radiation pattern, by which each echo is weighted",
                          PointerValue(),
                          MakePointerAccessor(&MrFdpfNodeAntenna::m_pattern),
                          MakePointerChecker<AntennaModel>())
            .AddAttribute("AlsoOnPhy",
                          "Whether the caller applies this pattern along the straight line too. "
                          "Only for where the models cannot see the PHY: a call from a script, or "
                          "a receiver of no device on a channel built by hand",
                          BooleanValue(false),
                          MakeBooleanAccessor(&MrFdpfNodeAntenna::m_alsoOnPhy),
                          MakeBooleanChecker())
            .AddAttribute("Count",
                          "Elements that the spectrum model combines, half a wavelength apart "
                          "along y; 0 leaves it to the model's Antennas",
                          UintegerValue(0),
                          MakeUintegerAccessor(&MrFdpfNodeAntenna::m_count),
                          MakeUintegerChecker<uint32_t>(0, 256))
            .AddAttribute(
                "Array",
                "Elements that the spectrum model combines, in place of Pattern and Count",
                PointerValue(),
                MakePointerAccessor(&MrFdpfNodeAntenna::m_array),
                MakePointerChecker<PhasedArrayModel>());
    return tid;
}

Ptr<MrFdpfNodeAntenna>
MrFdpfNodeAntenna::Install(const Ptr<Object>& node)
{
    if (!node->GetObject<MrFdpfNodeAntenna>())
    {
        node->AggregateObject(CreateObject<MrFdpfNodeAntenna>());
    }
    return node->GetObject<MrFdpfNodeAntenna>();
}

Ptr<AntennaModel>
MrFdpfNodeAntenna::GetPattern() const
{
    return m_pattern;
}

Ptr<PhasedArrayModel>
MrFdpfNodeAntenna::GetArray() const
{
    return m_array;
}

uint32_t
MrFdpfNodeAntenna::GetCount() const
{
    return m_count;
}

bool
MrFdpfNodeAntenna::IsAlsoOnPhy() const
{
    return m_alsoOnPhy;
}

} // namespace ns3
