#ifndef MR_FDPF_TOOL_LINK_TABLE_H
#define MR_FDPF_TOOL_LINK_TABLE_H

#include "formats/table.h"
#include "scene/geometry.h"

namespace mrfdpf
{

/// A CSV with a link in each row.
struct LinkTable
{
    /// @param required columns beside those of the two positions
    explicit LinkTable(const std::string& path, std::vector<std::string> required = {});

    /// @return the rows in an order that keeps neighbouring receivers together, for the caches
    std::vector<size_t> OrderByPlace() const;

    /// @return whether the row has a freq_hz over 10 % from the frequency
    bool IsInOtherBand(const Table::Row& row, double frequency) const;

    Table table;
    std::vector<Position> transmitters;
    std::vector<Position> receivers;
};

} // namespace mrfdpf

#endif
