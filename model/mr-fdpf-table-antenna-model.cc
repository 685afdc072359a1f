#include "mr-fdpf-table-antenna-model.h"

#include "adapters.h"
#include "formats/gain-table.h"

#include "ns3/double.h"
#include "ns3/string.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MrFdpfTableAntennaModel);

TypeId
MrFdpfTableAntennaModel::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::MrFdpfTableAntennaModel")
            .SetParent<AntennaModel>()
            .SetGroupName("MrFdpf")
            .AddConstructor<MrFdpfTableAntennaModel>()
            .AddAttribute("Table",
                          "A CSV with azimuth_deg, anticlockwise, and gain_db, in dBi",
                          StringValue(""),
                          MakeStringAccessor(&MrFdpfTableAntennaModel::SetTable,
                                             &MrFdpfTableAntennaModel::GetTable),
                          MakeStringChecker())
            .AddAttribute("Orientation",
                          "Where the table's azimuth 0 points, in degrees anticlockwise from x",
                          DoubleValue(0),
                          MakeDoubleAccessor(&MrFdpfTableAntennaModel::m_orientation),
                          MakeDoubleChecker<double>(-360, 360));
    return tid;
}

void
MrFdpfTableAntennaModel::SetTable(std::string path)
{
    m_path = std::move(path);
    m_table = m_path.empty() ? nullptr : mrfdpf::OrFatalError([&] {
        return std::make_shared<mrfdpf::GainTable>(m_path);
    });
}

std::string
MrFdpfTableAntennaModel::GetTable() const
{
    return m_path;
}

double
MrFdpfTableAntennaModel::GetGainDb(Angles a)
{
    if (!m_table)
    {
        NS_FATAL_ERROR("mr-fdpf: MrFdpfTableAntennaModel needs its attribute Table");
    }
    return m_table->GetGainDb(RadiansToDegrees(a.GetAzimuth()) - m_orientation);
}

} // namespace ns3
