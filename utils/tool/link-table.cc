#include "tool/link-table.h"

#include "base/text.h"

#include <numeric>

namespace mrfdpf
{
namespace
{

std::vector<std::string>
WithPositions(std::vector<std::string> columns)
{
    columns.insert(columns.begin(), {"tx_x", "tx_y", "tx_z", "rx_x", "rx_y", "rx_z"});
    return columns;
}

} // namespace

LinkTable::LinkTable(const std::string& path, std::vector<std::string> required)
    : table(path, WithPositions(std::move(required)))
{
    for (const Table::Row& row : table.GetRows())
    {
        const auto read = [&](const std::string& end) {
            return Position{table.GetNumber(row, end + "_x"),
                            table.GetNumber(row, end + "_y"),
                            table.GetNumber(row, end + "_z")};
        };
        transmitters.push_back(read("tx"));
        receivers.push_back(read("rx"));
    }
}

bool
LinkTable::IsInOtherBand(const Table::Row& row, double frequency) const
{
    const std::optional<size_t> column = table.FindColumn("freq_hz");
    const std::optional<double> stated =
        column ? ParseNumber(table.NormalizeCell(row.cells[*column])) : std::nullopt;
    return stated && std::abs(*stated / frequency - 1) > 0.1;
}

std::vector<size_t>
LinkTable::OrderByPlace() const
{
    constexpr double STRIP_METRES = 4;
    const auto place = [this](size_t row) {
        const Position& at = receivers[row];
        return std::tuple(std::floor(at.x / STRIP_METRES), at.y, at.x, row);
    };
    std::vector<size_t> order(receivers.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](size_t a, size_t b) { return place(a) < place(b); });
    return order;
}

} // namespace mrfdpf
