#include "volume/grid/edge-map.h"

#include "base/parallel.h"

namespace mrfdpf
{
namespace
{

/// @return 0 for the cells around each edge along an axis, and infinity for the others
std::vector<float>
MarkEdges(const VolumeGrid& grid, int along)
{
    const Box& box = grid.GetLattice().box;
    const int u = (along + 1) % MAX_AXES;
    const int v = (along + 2) % MAX_AXES;
    std::vector<float> marks(box.CountCells(), INFINITY);
    Box corners = box;
    --corners.size[u];
    --corners.size[v];
    corners.ForEachCell([&](const Index3& cell) {
        const Index3 next = StepThrough(cell, 2 * u + 1);
        const std::array four{cell,
                              next,
                              StepThrough(cell, 2 * v + 1),
                              StepThrough(next, 2 * v + 1)};
        const auto areAlike = [&](int a, int b) {
            return grid.GetMatter(four[a]).medium == grid.GetMatter(four[b]).medium;
        };
        if (!(areAlike(0, 1) && areAlike(2, 3)) && !(areAlike(0, 2) && areAlike(1, 3)))
        {
            for (const Index3& touching : four)
            {
                marks[box.IndexOf(touching)] = 0;
            }
        }
    });
    return marks;
}

std::vector<float>
MarkGuides(const VolumeGrid& grid)
{
    std::vector<float> marks;
    grid.GetLattice().box.ForEachCell(
        [&](const Index3& cell) { marks.push_back(grid.GetMatter(cell).guides ? 0 : INFINITY); });
    return marks;
}

/// Takes squared distances within the planes across an axis to those in space.
std::vector<float>
SpreadAlong(const VolumeGrid& grid, int axis, float reach, const std::vector<float>& squares)
{
    const Box& box = grid.GetLattice().box;
    std::vector<float> widths(box.size[axis]);
    for (int cell = 0; cell < box.size[axis]; ++cell)
    {
        widths[cell] =
            static_cast<float>(std::min(std::abs(grid.GetAxis(axis).GetStretch(cell)), 1.0));
    }
    std::vector<float> spread = squares;
    box.ForEachCell([&](const Index3& cell) {
        const float own = squares[box.IndexOf(cell)];
        for (int step = -1; step <= 1 && std::isfinite(own); step += 2)
        {
            float apart = 0;
            Index3 other = cell;
            for (other[axis] += step; box.Contains(other) && apart < reach; other[axis] += step)
            {
                apart += widths[other[axis] - step];
                float& square = spread[box.IndexOf(other)];
                square = std::min(square, own + apart * apart);
            }
        }
    });
    return spread;
}

} // namespace

EdgeMap::EdgeMap(const VolumeGrid& grid)
    : m_box(grid.GetLattice().box)
{
    const auto reach = static_cast<float>(3 * PI / grid.GetLayout().GetWavenumber());
    ParallelFor(SORTS, [&](size_t sort) {
        std::vector<float> values =
            sort == GUIDES ? MarkGuides(grid) : MarkEdges(grid, static_cast<int>(sort));
        for (const int axis : {0, 1, 2})
        {
            values = SpreadAlong(grid, axis, reach, values);
        }
        for (float& value : values)
        {
            value = value > reach * reach ? INFINITY : std::floor(2 * std::sqrt(value) + 0.5F) / 2;
        }
        m_distances[sort] = std::move(values);
    });
}

} // namespace mrfdpf
