#include "formats/wall-table.h"

#include "base/text.h"
#include "formats/table.h"
#include "scene/scene-checks.h"

namespace mrfdpf
{
namespace
{

constexpr double LOWEST_WALL = 1e-9;
constexpr double TALLEST_WALL = 200;

/// A plan is still of use if a column that is not required holds something else.
std::optional<double>
ReadOptionalLength(const Table& table,
                   const Table::Row& row,
                   const std::string& column,
                   double lowest,
                   double highest,
                   const std::string& otherwise)
{
    if (!table.FindColumn(column) || table.GetText(row, column).empty())
    {
        return std::nullopt;
    }
    const std::optional<double> length =
        ParseNumber(table.NormalizeCell(table.GetText(row, column)));
    if (length && *length >= lowest && *length <= highest)
    {
        return length;
    }
    const Location where = table.Locate(row);
    WarnOnce(column + " in " + where.file,
             Concat(where.Describe(),
                    ": ",
                    column,
                    " must be from 0 to ",
                    highest,
                    " m, not ",
                    Quote(table.GetText(row, column)),
                    "; such walls ",
                    otherwise));
    return std::nullopt;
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
        const std::optional<double> height = ReadOptionalLength(table,
                                                                row,
                                                                "height",
                                                                LOWEST_WALL,
                                                                TALLEST_WALL,
                                                                "fill their storey");
        scene.AddWall(line,
                      table.GetNumber(row, "thickness"),
                      table.GetText(row, "material"),
                      table.Locate(row),
                      {-INFINITY, height.value_or(INFINITY)},
                      {ReadOptionalLength(table,
                                          row,
                                          "tolerance",
                                          0,
                                          WIDEST_TOLERANCE,
                                          "have the usual one")});
    }
}

} // namespace mrfdpf
