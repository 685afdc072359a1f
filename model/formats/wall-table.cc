#include "formats/wall-table.h"

#include "base/text.h"
#include "formats/table.h"

namespace mrfdpf
{
namespace
{

constexpr double TALLEST_WALL = 200;

/// A plan is still of use in 2D if this column holds something else.
Heights
ReadHeightColumn(const Table& table, const Table::Row& row)
{
    if (!table.FindColumn("height") || table.GetText(row, "height").empty())
    {
        return {};
    }
    const std::optional<double> height =
        ParseNumber(table.NormalizeCell(table.GetText(row, "height")));
    if (height && *height > 0 && *height <= TALLEST_WALL)
    {
        return {-INFINITY, *height};
    }
    const Location where = table.Locate(row);
    WarnOnce("height in " + where.file,
             Concat(where.Describe(),
                    ": height must be from 0 to ",
                    TALLEST_WALL,
                    " m, not ",
                    Quote(table.GetText(row, "height")),
                    "; such walls fill their storey"));
    return {};
}

} // namespace

void
ReadWallTable(const std::string& path, Scene& scene)
{
    const Table table(path, {"x1", "y1", "x2", "y2", "thickness", "material"});
    if (table.GetRows().empty() && scene.GetStoreys().empty())
    {
        WarnOnce("no walls in " + path, path + " has no walls, so it is free space");
    }
    for (const Table::Row& row : table.GetRows())
    {
        const Segment line{{table.GetNumber(row, "x1"), table.GetNumber(row, "y1")},
                           {table.GetNumber(row, "x2"), table.GetNumber(row, "y2")}};
        WallOptions options;
        if (table.FindColumn("tolerance") && !table.GetText(row, "tolerance").empty())
        {
            options.tolerance = table.GetNumber(row, "tolerance");
        }
        scene.AddWall(line,
                      table.GetNumber(row, "thickness"),
                      table.GetText(row, "material"),
                      table.Locate(row),
                      ReadHeightColumn(table, row),
                      options);
    }
}

} // namespace mrfdpf
