#include "base/progress-bar.h"
#include "base/units.h"
#include "channel/channel.h"
#include "state-flags.h"
#include "tool/antenna-flags.h"
#include "tool/commands.h"
#include "tool/link-table.h"
#include "tool/output.h"

#include <iostream>

namespace mrfdpf
{
namespace
{

/// A survey of two bands is easily solved at one by mistake.
void
WarnOfOtherBands(const LinkTable& links, double frequency)
{
    for (const Table::Row& row : links.table.GetRows())
    {
        if (links.IsInOtherBand(row, frequency))
        {
            WarnOnce("other band",
                     Concat(links.table.Locate(row).Describe(),
                            ": freq_hz is in another band, but all rows are solved at ",
                            FormatQuantity(frequency, "Hz")));
            return;
        }
    }
}

/// @param errorsDb empty if the scene gives none
void
PrintLinks(const Table& table,
           const std::vector<double>& gainsDb,
           const std::vector<double>& errorsDb)
{
    std::vector<std::string> header = table.GetHeader();
    for (const std::string added : {"gain_db", "standard_error_db"})
    {
        const std::optional<size_t> earlier = table.FindColumn(added);
        if (earlier && (added == "gain_db" || !errorsDb.empty()))
        {
            std::string name = "input_" + added;
            while (table.FindColumn(name))
            {
                name.insert(0, "input_");
            }
            header[*earlier] = name;
        }
    }
    for (const std::string& name : header)
    {
        std::cout << EscapeCsvCell(name) << ',';
    }
    std::cout << (errorsDb.empty() ? "gain_db\n" : "gain_db,standard_error_db\n");
    for (size_t row = 0; row < gainsDb.size(); ++row)
    {
        for (const std::string& cell : table.GetRows()[row].cells)
        {
            std::cout << EscapeCsvCell(table.NormalizeCell(cell)) << ',';
        }
        std::cout << FormatFixed(gainsDb[row], 4)
                  << (errorsDb.empty() ? "" : ',' + FormatFixed(errorsDb[row], 2)) << '\n';
    }
}

void
SolveLinks(const Arguments& arguments)
{
    const Settings& settings = arguments.GetSettings();
    const std::shared_ptr<Channel> channel = OpenChannel(arguments, settings);
    const LinkTable links(arguments.GetText("links"));
    WarnOfOtherBands(links, settings.frequency);
    const bool faded = arguments.Has("point");
    End tx(Position{});
    End rx(Position{});
    tx.antenna = ReadPattern(arguments, "tx");
    rx.antenna = ReadPattern(arguments, "rx");
    std::vector<double> gainsDb(links.receivers.size());
    {
        ProgressBar bar(Concat(gainsDb.size(), " links"), settings.showProgress);
        double done = 0;
        for (const size_t row : links.OrderByPlace())
        {
            tx.position = links.transmitters[row];
            rx.position = links.receivers[row];
            gainsDb[row] = ToDb(faded ? std::norm(channel->GetPointResponse(tx, rx))
                                      : channel->GetMeanGain(tx, rx));
            bar.Update(++done / static_cast<double>(gainsDb.size()));
        }
    }
    LinkEnds ends;
    for (size_t row = 0; row < gainsDb.size(); ++row)
    {
        ends.emplace_back(links.transmitters[row], links.receivers[row]);
    }
    PrintLinks(links.table, gainsDb, channel->FindStandardErrors(ends));
}

} // namespace

Command
MakeLinksCommand()
{
    return {
        "links",
        "Add gain_db to a CSV of links",
        WithPatternFlags(
            {{"links", "A CSV with tx_x,tx_y,tx_z,rx_x,rx_y,rx_z, and any other columns"},
             {"point", "Give the faded value, in place of the local mean", Flag::Kind::SWITCH}}),
        SolveLinks};
}

} // namespace mrfdpf
