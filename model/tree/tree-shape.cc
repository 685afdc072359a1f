#include "tree/tree-shape.h"

#include "tree/shaper.h"

#include <algorithm>
#include <stdexcept>
#include <unordered_set>

namespace mrfdpf
{
namespace
{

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
    return PER_COMPLEX_PRODUCT * cut * (3.5 * cut * cut + 1.4 * cut * rows + rows * rows / 2);
}

double
CountJunctionNumbers(double cut, double ports)
{
    return cut * (3 * cut + ports);
}

double
Block::CountStoredNumbers() const
{
    if (isLeaf)
    {
        return fields * (fields + ports);
    }
    return fields > 0 ? 0 : CountJunctionNumbers(static_cast<double>(joined[0].size()), ports);
}

double
Block::CountFlops() const
{
    constexpr double PER_MIXED_PRODUCT = 4;
    double products = 0;
    double childPorts = 0;
    for (const Panel& panel : panels)
    {
        products += static_cast<double>(panel.modes->size());
        childPorts += static_cast<double>(panel.rows.size());
    }
    return PER_MIXED_PRODUCT * products * (childPorts + ports) +
           CountMergeFlops(static_cast<double>(joined[0].size()), ports + fields);
}

TreeShape::TreeShape(const Lattice& lattice, const PanelRule& rule)
    : m_fieldsPerCell(lattice.fieldsPerCell),
      m_hasFunnels(!rule.sides.empty())
{
    if (lattice.kinds.empty() || lattice.kinds.size() != lattice.box.CountCells())
    {
        throw std::invalid_argument("a lattice needs one kind for each of its cells");
    }
    m_blocks = ShapeBlocks(lattice, rule);
    m_cost = EstimateCost();
}

Placement
TreeShape::GetRoot() const
{
    return {static_cast<int>(m_blocks.size()) - 1, {{0, 0, 0}, m_blocks.back().size}, 1};
}

Placement
TreeShape::GetChild(const Placement& parent, int side) const
{
    const Block& block = GetBlock(parent);
    const int index = block.children[side];
    Placement child{index, {parent.box.origin, m_blocks[index].size}, 2 * parent.path + side};
    child.box.origin[block.axis] += side * m_blocks[block.children[0]].size[block.axis];
    return child;
}

Placement
TreeShape::FindBlock(const Index3& cell, size_t mostCells) const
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

std::vector<Placement>
TreeShape::FindBlocks(const Box& box, size_t mostCells) const
{
    std::vector<Placement> found;
    for (std::vector<Placement> waiting{GetRoot()}; !waiting.empty();)
    {
        const Placement placement = waiting.back();
        waiting.pop_back();
        const Block& block = GetBlock(placement);
        if (!placement.box.Overlaps(box))
        {
            continue;
        }
        if (block.isLeaf || placement.box.CountCells() <= mostCells)
        {
            found.push_back(placement);
            continue;
        }
        for (int side = block.IsFunnel() ? 0 : 1; side >= 0; --side)
        {
            waiting.push_back(GetChild(placement, side));
        }
    }
    return found;
}

std::vector<int>
TreeShape::CountUses() const
{
    std::vector<int> uses(m_blocks.size());
    for (const Block& block : m_blocks)
    {
        for (const int child : block.children)
        {
            if (child >= 0)
            {
                ++uses[child];
            }
        }
    }
    return uses;
}

TreeCost
TreeShape::EstimateCost() const
{
    TreeCost cost;
    std::vector<int> uses = CountUses();
    double waiting = 0;
    std::unordered_set<Modes> counted;
    for (const Block& block : m_blocks)
    {
        for (const Panel& panel : block.panels)
        {
            if (counted.insert(panel.modes).second)
            {
                cost.modeNumbers += static_cast<double>(panel.modes->size());
            }
        }
        const auto k = static_cast<double>(block.joined[0].size());
        cost.flops += block.CountFlops();
        cost.storedNumbers += block.CountStoredNumbers();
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
