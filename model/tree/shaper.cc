#include "tree/shaper.h"

#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <map>
#include <numeric>
#include <stdexcept>
#include <tuple>
#include <unordered_map>
#include <xxhash.h>

namespace mrfdpf
{
namespace
{

/// Blocks with at most this many field components are applied as one dense matrix.
constexpr size_t LEAF_FIELDS = 64;

/// What one row of a block's matrix stands for.
struct Row
{
    static constexpr int FIELD = 2 * MAX_AXES;

    int face; ///< 2 axis + side, or FIELD
    Index3 cell;
    int line;

    bool operator<(const Row& other) const
    {
        return std::tie(face, cell[2], cell[1], cell[0], line) <
               std::tie(other.face, other.cell[2], other.cell[1], other.cell[0], other.line);
    }
};

/// Cuts near the middle at a round number of cells, so that equal surroundings give equal blocks.
int
ChooseCut(int length)
{
    int step = 1;
    while (step * 2 < length && (step < 8 || step * 8 <= length))
    {
        step *= 2;
    }
    return std::max(1, (length + step) / (2 * step)) * step;
}

class Shaper
{
  public:
    Shaper(const Lattice& lattice, const PanelRule& rule, std::vector<Block>& blocks)
        : m_lattice(lattice),
          m_rule(rule),
          m_blocks(blocks)
    {
    }

    /// @param levels how many of the rule's panel sizes lie within the box
    int AddAbovePanels(const Box& box, size_t levels)
    {
        if (levels == 0)
        {
            return AddAboveLeaves(box);
        }
        const int side = m_rule.sides[levels - 1];
        const int length = box.size[FindLongestAxis(box)];
        if (length > side)
        {
            return AddMerge(box, (length + side) / (2 * side) * side, [&](const Box& half) {
                return AddAbovePanels(half, levels);
            });
        }
        return AddFunnel(box, levels - 1, AddAbovePanels(box, levels - 1));
    }

  private:
    using Key = std::vector<uint32_t>;
    using Triple = std::array<uint32_t, 3>;

    struct HashKey
    {
        size_t operator()(const Key& key) const
        {
            return XXH3_64bits(key.data(), key.size() * sizeof(uint32_t));
        }
    };

    static int FindLongestAxis(const Box& box)
    {
        return static_cast<int>(std::max_element(box.size.begin(), box.size.end()) -
                                box.size.begin());
    }

    int AddAboveLeaves(const Box& box)
    {
        if (!CarriesFields(box.CountCells()))
        {
            return AddMerge(box, ChooseCut(box.size[FindLongestAxis(box)]), [&](const Box& half) {
                return AddAboveLeaves(half);
            });
        }
        // Most leaves repeat: one look-up by content saves a descent to each cell.
        Key& key = m_leafKey;
        key.assign(box.size.begin(), box.size.end());
        key.push_back(FindOpenFaces(box));
        Box{box.origin, {1, box.size[1], box.size[2]}}.ForEachCell([&](const Index3& cell) {
            const uint32_t* row = &m_lattice.kinds[m_lattice.box.IndexOf(cell)];
            key.insert(key.end(), row, row + box.size[0]);
        });
        const auto [entry, isNew] = m_leaves.try_emplace(key, 0);
        if (isNew)
        {
            entry->second = AddWithinLeaf(box);
            m_blocks[entry->second].isLeaf = true;
        }
        return entry->second;
    }

    bool CarriesFields(size_t cells) const
    {
        return cells == 1 || cells * m_lattice.fieldsPerCell <= LEAF_FIELDS;
    }

    uint32_t GetKind(const Index3& cell) const
    {
        return m_lattice.kinds[m_lattice.box.IndexOf(cell)];
    }

    /// @return a bit for each face that is not on the lattice's border
    uint32_t FindOpenFaces(const Box& box) const
    {
        uint32_t open = 0;
        for (int axis = 0; axis < m_lattice.axes; ++axis)
        {
            const bool low = box.origin[axis] > 0;
            const bool high = box.origin[axis] + box.size[axis] < m_lattice.box.size[axis];
            open |= ((low ? 1U : 0U) | (high ? 2U : 0U)) << (2 * axis);
        }
        return open;
    }

    int AddWithinLeaf(const Box& box)
    {
        if (box.CountCells() == 1)
        {
            return AddCell(box);
        }
        return AddMerge(box, ChooseCut(box.size[FindLongestAxis(box)]), [&](const Box& half) {
            return AddWithinLeaf(half);
        });
    }

    int AddCell(const Box& box)
    {
        const uint32_t open = FindOpenFaces(box);
        const auto [entry, isNew] =
            m_known.try_emplace({MAX_AXES, GetKind(box.origin), open}, m_blocks.size());
        if (!isNew)
        {
            return entry->second;
        }
        Block block;
        block.kind = GetKind(box.origin);
        std::vector<Row> rows;
        for (int port = 0; port < m_lattice.CountPortsPerCell(); ++port)
        {
            const int face = port / m_lattice.linesPerFace;
            if ((open >> face & 1U) != 0)
            {
                rows.push_back({face, {}, port % m_lattice.linesPerFace});
                block.order.push_back(port);
            }
        }
        for (int field = 0; field < m_lattice.fieldsPerCell; ++field)
        {
            rows.push_back({Row::FIELD, {}, field});
            block.order.push_back(m_lattice.CountPortsPerCell() + field);
        }
        return Append(std::move(block), std::move(rows));
    }

    int AddFunnel(const Box& box, size_t level, int child)
    {
        std::vector<Modes> modes(Row::FIELD);
        std::vector<uintptr_t> key{static_cast<uintptr_t>(child)};
        for (int face = 0; face < Row::FIELD; ++face)
        {
            if ((FindOpenFaces(box) >> face & 1U) != 0)
            {
                Index3 behind = box.origin;
                behind[face / 2] += face % 2 * box.size[face / 2];
                modes[face] = m_rule.findModes(level, face / 2, behind);
            }
            key.push_back(reinterpret_cast<uintptr_t>(modes[face].get()));
        }
        const auto [entry, isNew] = m_funnels.try_emplace(std::move(key), m_blocks.size());
        if (!isNew)
        {
            return entry->second;
        }
        Block block;
        block.size = box.size;
        block.children[0] = child;
        block.height = m_blocks[child].height + 1;
        const std::vector<Row>& childRows = m_rows[child];
        std::vector<Row> rows;
        for (int face = 0; face < Row::FIELD; ++face)
        {
            if (!modes[face])
            {
                continue;
            }
            Panel& panel = block.panels.emplace_back(Panel{{}, modes[face]});
            for (int i = 0; i < static_cast<int>(childRows.size()); ++i)
            {
                if (childRows[i].face == face)
                {
                    panel.rows.push_back(i);
                }
            }
            SortByRow(panel.rows, childRows);
            if (static_cast<size_t>(panel.modes->rows()) != panel.rows.size())
            {
                throw std::logic_error("a panel's modes do not fit its ports");
            }
            for (int mode = 0; mode < panel.modes->cols(); ++mode)
            {
                rows.push_back({face, {}, mode});
            }
        }
        return Append(std::move(block), std::move(rows));
    }

    /// @param cut cells from the low end of the longest axis
    template <typename AddChild>
    int AddMerge(const Box& box, int cut, const AddChild& addChild)
    {
        Block block;
        block.size = box.size;
        block.axis = FindLongestAxis(box);
        Box low = box;
        Box high = box;
        low.size[block.axis] = cut;
        high.origin[block.axis] += cut;
        high.size[block.axis] -= cut;
        block.children = {addChild(low), addChild(high)};

        const Triple key{static_cast<uint32_t>(block.axis),
                         static_cast<uint32_t>(block.children[0]),
                         static_cast<uint32_t>(block.children[1])};
        const auto [entry, isNew] = m_known.try_emplace(key, m_blocks.size());
        if (!isNew)
        {
            return entry->second;
        }
        std::vector<Row> rows;
        const bool keepFields =
            CarriesFields(box.CountCells()) && m_blocks[block.children[0]].fields > 0;
        TakeChildRows(block, 0, 0, keepFields, rows);
        TakeChildRows(block, 1, cut, keepFields, rows);
        if (keepFields)
        {
            block.order.resize(rows.size());
            std::iota(block.order.begin(), block.order.end(), 0);
            SortByRow(block.order, rows);
            std::sort(rows.begin(), rows.end());
        }
        return Append(std::move(block), std::move(rows));
    }

    /// Sorts one child's rows into those on the cut and those that the block keeps.
    void TakeChildRows(Block& block, int side, int shift, bool keepFields, std::vector<Row>& rows)
    {
        const std::vector<Row>& childRows = m_rows[block.children[side]];
        for (int i = 0; i < static_cast<int>(childRows.size()); ++i)
        {
            Row row = childRows[i];
            if (row.face == 2 * block.axis + 1 - side)
            {
                block.joined[side].push_back(i);
            }
            else if (keepFields || row.face != Row::FIELD)
            {
                block.outer[side].push_back(i);
                row.cell[block.axis] += shift;
                rows.push_back(row);
            }
        }
        SortByRow(block.joined[side], childRows);
        block.height = std::max(block.height, m_blocks[block.children[side]].height + 1);
    }

    static void SortByRow(std::vector<int>& indices, const std::vector<Row>& rows)
    {
        std::sort(indices.begin(), indices.end(), [&](int a, int b) { return rows[a] < rows[b]; });
    }

    int Append(Block block, std::vector<Row> rows)
    {
        for (const Row& row : rows)
        {
            ++(row.face == Row::FIELD ? block.fields : block.ports);
        }
        m_blocks.push_back(std::move(block));
        m_rows.push_back(std::move(rows));
        return static_cast<int>(m_blocks.size()) - 1;
    }

    const Lattice& m_lattice;
    const PanelRule& m_rule;
    std::vector<Block>& m_blocks;
    std::vector<std::vector<Row>> m_rows;
    Key m_leafKey;
    std::unordered_map<Key, int, HashKey> m_leaves;
    std::map<std::vector<uintptr_t>, int> m_funnels;
    std::unordered_map<Triple, int, boost::hash<Triple>> m_known;
};

} // namespace

std::vector<Block>
ShapeBlocks(const Lattice& lattice, const PanelRule& rule)
{
    std::vector<Block> blocks;
    Shaper(lattice, rule, blocks).AddAbovePanels(lattice.box, rule.sides.size());
    return blocks;
}

} // namespace mrfdpf
