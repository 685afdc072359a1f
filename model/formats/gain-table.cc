#include "formats/gain-table.h"

#include "formats/table.h"

#include <cmath>

namespace mrfdpf
{
namespace
{

double
Wrap(double degrees)
{
    return degrees - 360 * std::floor(degrees / 360);
}

} // namespace

GainTable::GainTable(const std::string& path)
{
    const Table table(path, {"azimuth_deg", "gain_db"});
    for (const Table::Row& row : table.GetRows())
    {
        const double azimuth = Wrap(table.GetNumber(row, "azimuth_deg"));
        const double gain = table.GetNumber(row, "gain_db");
        if (gain > 100)
        {
            table.Locate(row).Fail("gain_db is ", gain, "; it is in dBi");
        }
        if (m_gains.try_emplace(azimuth, gain).first->second != gain)
        {
            table.Locate(row).Fail("the azimuth ", azimuth, " already has another gain");
        }
    }
    if (m_gains.empty())
    {
        Location{path}.Fail("the table has no gains");
    }
    const auto [firstAzimuth, firstGain] = *m_gains.begin();
    const auto [lastAzimuth, lastGain] = *m_gains.rbegin();
    if (m_gains.size() > 2 && lastAzimuth - firstAzimuth < 7)
    {
        Location{path}.Fail("the azimuths span under 7 degrees; give degrees, not radians");
    }
    m_gains[firstAzimuth + 360] = firstGain;
    m_gains[lastAzimuth - 360] = lastGain;
}

double
GainTable::GetGainDb(double degrees) const
{
    const double azimuth = Wrap(degrees);
    const auto above = m_gains.lower_bound(azimuth);
    const auto below = std::prev(above);
    return below->second + (above->second - below->second) * (azimuth - below->first) /
                               (above->first - below->first);
}

} // namespace mrfdpf
