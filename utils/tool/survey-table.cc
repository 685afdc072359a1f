#include "tool/survey-table.h"

#include "base/text.h"
#include "tool/link-table.h"

namespace mrfdpf
{

Survey
ReadSurvey(const Arguments& arguments)
{
    constexpr size_t FEWEST_READINGS = 20;
    constexpr double STRONGEST_DBM = 30;
    const std::string& path = arguments.GetText("links");
    const LinkTable links(path, {"rssi_dbm"});
    const Table& table = links.table;
    Survey survey;
    std::map<std::string, Eigen::Index> indices;
    size_t otherBands = 0;
    for (const size_t index : links.OrderByPlace())
    {
        const Table::Row& row = table.GetRows()[index];
        const std::string level = NormalizeName(table.GetText(row, "rssi_dbm"));
        const bool unheard = level.empty() || level == "nan" || level == "na" || level == "n/a";
        const bool otherBand = links.IsInOtherBand(row, arguments.GetSettings().frequency);
        otherBands += otherBand ? 1 : 0;
        if (unheard || otherBand)
        {
            continue;
        }
        const double dbm = table.GetNumber(row, "rssi_dbm");
        if (dbm > STRONGEST_DBM)
        {
            table.Locate(row).Fail("rssi_dbm is ",
                                   dbm,
                                   "; leave it empty for a link that was not heard");
        }
        const Position& tx = links.transmitters[index];
        const std::string name = table.FindColumn("tx_id") ? table.GetText(row, "tx_id")
                                                           : Concat(tx.x, ' ', tx.y, ' ', tx.z);
        if (indices.try_emplace(name, indices.size()).second)
        {
            survey.transmitters.push_back(name);
        }
        survey.readings.push_back({tx, links.receivers[index], indices[name], dbm});
    }
    if (otherBands > 0)
    {
        WarnOnce(
            "other band",
            Concat(path, ": ", otherBands, " rows with a freq_hz in another band are left out"));
    }
    constexpr size_t MOST_TRANSMITTERS = 500;
    if (survey.readings.size() < FEWEST_READINGS || indices.size() > MOST_TRANSMITTERS)
    {
        Location{path}.Fail("a calibration needs at least ",
                            FEWEST_READINGS,
                            " readings in the band, of at most ",
                            MOST_TRANSMITTERS,
                            " transmitters; this has ",
                            survey.readings.size(),
                            " of ",
                            indices.size());
    }
    if (arguments.Has("sensitivity"))
    {
        survey.sensitivityDbm = arguments.GetNumber("sensitivity", 0, -300, 0);
    }
    return survey;
}

} // namespace mrfdpf
