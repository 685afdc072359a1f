#include "tree/tree-plan.h"

#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <numeric>
#include <stdexcept>
#include <tuple>
#include <unordered_map>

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

class Planner
{
  public:
    Planner(const Lattice& lattice, std::vector<Block>& blocks)
        : m_lattice(lattice),
          m_blocks(blocks)
    {
    }

    int AddAboveLeaves(const Box& box)
    {
        if (!CarriesFields(box.CountCells()))
        {
            return AddMerge(box, &Planner::AddAboveLeaves);
        }
        // Most leaves repeat: one look-up by content saves a descent to each cell.
        Key key(box.size.begin(), box.size.end());
        key.reserve(box.CountCells() + MAX_AXES + 1);
        key.push_back(FindOpenFaces(box));
        box.ForEachCell([&](const Index3& cell) { key.push_back(GetKind(cell)); });
        const auto [entry, isNew] = m_leaves.try_emplace(std::move(key), 0);
        if (isNew)
        {
            entry->second = AddWithinLeaf(box);
            m_blocks[entry->second].isLeaf = true;
        }
        return entry->second;
    }

  private:
    using Key = std::vector<uint32_t>;
    using Triple = std::array<uint32_t, 3>;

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
        return box.CountCells() == 1 ? AddCell(box) : AddMerge(box, &Planner::AddWithinLeaf);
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

    int AddMerge(const Box& box, int (Planner::*addChild)(const Box&))
    {
        Block block;
        block.size = box.size;
        block.axis =
            static_cast<int>(std::max_element(box.size.begin(), box.size.end()) - box.size.begin());
        const int cut = ChooseCut(box.size[block.axis]);
        Box low = box;
        Box high = box;
        low.size[block.axis] = cut;
        high.origin[block.axis] += cut;
        high.size[block.axis] -= cut;
        block.children = {(this->*addChild)(low), (this->*addChild)(high)};

        const Triple key{static_cast<uint32_t>(block.axis),
                         static_cast<uint32_t>(block.children[0]),
                         static_cast<uint32_t>(block.children[1])};
        const auto [entry, isNew] = m_known.try_emplace(key, m_blocks.size());
        if (!isNew)
        {
            return entry->second;
        }
        std::vector<Row> rows;
        const bool keepFields = CarriesFields(box.CountCells());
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
    std::vector<Block>& m_blocks;
    std::vector<std::vector<Row>> m_rows;
    std::unordered_map<Key, int, boost::hash<Key>> m_leaves;
    std::unordered_map<Triple, int, boost::hash<Triple>> m_known;
};

double
CountMatrixNumbers(const Block& block)
{
    const double rows = block.ports + block.fields;
    return rows * rows;
}

} // namespace

double
CountMergeFlops(double cut, double rows)
{
    constexpr double PER_COMPLEX_PRODUCT = 8;
    return PER_COMPLEX_PRODUCT * cut * (2 * cut * cut + 2 * cut * rows + rows * rows / 2);
}

double
CountJunctionNumbers(double cut, double ports)
{
    return cut * (3 * cut + ports);
}

double
Block::CountFlops() const
{
    return CountMergeFlops(static_cast<double>(joined[0].size()), ports + fields);
}

TreePlan::TreePlan(const Lattice& lattice)
    : m_fieldsPerCell(lattice.fieldsPerCell)
{
    if (lattice.kinds.empty() || lattice.kinds.size() != lattice.box.CountCells())
    {
        throw std::invalid_argument("a lattice needs one kind for each of its cells");
    }
    Planner(lattice, m_blocks).AddAboveLeaves(lattice.box);
}

Placement
TreePlan::GetRoot() const
{
    return {static_cast<int>(m_blocks.size()) - 1, {{0, 0, 0}, m_blocks.back().size}, 1};
}

Placement
TreePlan::GetChild(const Placement& parent, int side) const
{
    const Block& block = GetBlock(parent);
    const int index = block.children[side];
    Placement child{index, {parent.box.origin, m_blocks[index].size}, 2 * parent.path + side};
    child.box.origin[block.axis] += side * m_blocks[block.children[0]].size[block.axis];
    return child;
}

Placement
TreePlan::FindBlock(const Index3& cell, size_t mostCells) const
{
    Placement placement = GetRoot();
    if (!placement.box.Contains(cell))
    {
        throw std::out_of_range("a cell lies outside the lattice");
    }
    while (!GetBlock(placement).isLeaf && placement.box.CountCells() > mostCells)
    {
        const Placement low = GetChild(placement, 0);
        placement = low.box.Contains(cell) ? low : GetChild(placement, 1);
    }
    return placement;
}

std::vector<int>
TreePlan::CountUses() const
{
    std::vector<int> uses(m_blocks.size());
    for (const Block& block : m_blocks)
    {
        if (!block.IsCell())
        {
            ++uses[block.children[0]];
            ++uses[block.children[1]];
        }
    }
    return uses;
}

TreeCost
TreePlan::EstimateCost() const
{
    TreeCost cost;
    std::vector<int> uses = CountUses();
    double waiting = 0;
    for (const Block& block : m_blocks)
    {
        const auto k = static_cast<double>(block.joined[0].size());
        cost.flops += block.CountFlops();
        if (block.isLeaf)
        {
            cost.storedNumbers += block.fields * (block.fields + block.ports);
        }
        else if (block.fields == 0)
        {
            cost.storedNumbers += CountJunctionNumbers(k, block.ports);
        }
        waiting += CountMatrixNumbers(block);
        const double scratch = k * (k + 2 * block.ports);
        cost.peakNumbers = std::max(cost.peakNumbers, cost.storedNumbers + waiting + scratch);
        for (const int child : block.children)
        {
            if (child >= 0 && --uses[child] == 0)
            {
                waiting -= CountMatrixNumbers(m_blocks[child]);
            }
        }
    }
    return cost;
}

} // namespace mrfdpf
