#ifndef MR_FDPF_TREE_LATTICE_H
#define MR_FDPF_TREE_LATTICE_H

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace mrfdpf
{

constexpr int MAX_AXES = 3;

/// A cell's coordinates, or a number of cells along each axis.
using Index3 = std::array<int, MAX_AXES>;

/// @param face twice its axis, plus one for the upper side @return the neighbour behind it
inline Index3
StepThrough(Index3 cell, int face)
{
    cell[face / 2] += face % 2 * 2 - 1;
    return cell;
}

/// A box of cells. Its cells are numbered with the first axis running fastest.
struct Box
{
    Index3 origin{0, 0, 0};
    Index3 size{1, 1, 1};

    size_t CountCells() const
    {
        return static_cast<size_t>(size[0]) * size[1] * size[2];
    }

    size_t IndexOf(const Index3& cell) const
    {
        const size_t row = static_cast<size_t>(cell[2] - origin[2]) * size[1] + cell[1] - origin[1];
        return row * size[0] + cell[0] - origin[0];
    }

    bool Overlaps(const Box& other) const
    {
        for (int axis = 0; axis < MAX_AXES; ++axis)
        {
            if (other.origin[axis] >= origin[axis] + size[axis] ||
                origin[axis] >= other.origin[axis] + other.size[axis])
            {
                return false;
            }
        }
        return true;
    }

    /// @return the cells in both boxes, which must overlap
    Box Intersect(const Box& other) const
    {
        Box shared;
        for (int axis = 0; axis < MAX_AXES; ++axis)
        {
            shared.origin[axis] = std::max(origin[axis], other.origin[axis]);
            shared.size[axis] =
                std::min(origin[axis] + size[axis], other.origin[axis] + other.size[axis]) -
                shared.origin[axis];
        }
        return shared;
    }

    /// @return the smallest box around both
    Box Including(const Box& other) const
    {
        Box whole;
        for (int axis = 0; axis < MAX_AXES; ++axis)
        {
            whole.origin[axis] = std::min(origin[axis], other.origin[axis]);
            whole.size[axis] =
                std::max(origin[axis] + size[axis], other.origin[axis] + other.size[axis]) -
                whole.origin[axis];
        }
        return whole;
    }

    /// @return the box with more cells on each side of its first two axes
    Box GrownInPlan(int cells) const
    {
        return {{origin[0] - cells, origin[1] - cells, origin[2]},
                {size[0] + 2 * cells, size[1] + 2 * cells, size[2]}};
    }

    bool Contains(const Index3& cell) const
    {
        return Overlaps({cell, {1, 1, 1}});
    }

    /// Calls visit(cell) for each cell, in the order of IndexOf().
    template <typename Visit>
    void ForEachCell(const Visit& visit) const
    {
        for (int z = origin[2]; z < origin[2] + size[2]; ++z)
        {
            for (int y = origin[1]; y < origin[1] + size[1]; ++y)
            {
                for (int x = origin[0]; x < origin[0] + size[0]; ++x)
                {
                    visit(Index3{x, y, z});
                }
            }
        }
    }
};

/**
 * A regular mesh of scattering nodes, joined face to face by lines.
 * Nothing flows in through the mesh's outer border.
 */
struct Lattice
{
    Box box;                     ///< The whole mesh; its origin is zero
    int axes{1};                 ///< Number of axes along which cells are joined
    int linesPerFace{1};         ///< Lines between two neighbouring cells
    int fieldsPerCell{1};        ///< Field components that a cell can emit and show
    std::vector<uint32_t> kinds; ///< Each cell's kind of node; equal kinds scatter alike

    int CountPortsPerCell() const
    {
        return 2 * axes * linesPerFace;
    }

    size_t CountFields() const
    {
        return box.CountCells() * fieldsPerCell;
    }
};

} // namespace mrfdpf

#endif
