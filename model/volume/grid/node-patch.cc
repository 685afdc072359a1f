#include "volume/grid/node-patch.h"

#include "tree/algebra/dense.h"

#include <map>

namespace mrfdpf
{

using Eigen::Index;

NodePatch::NodePatch(const VolumeGrid& grid,
                     const Box& box,
                     const std::function<bool(const Index3&)>& isInner)
    : m_box(box),
      m_rows(box.CountCells(), -1)
{
    const Lattice& lattice = grid.GetLattice();
    std::vector<bool> inner;
    box.ForEachCell([&](const Index3& cell) { inner.push_back(isInner(cell)); });
    std::map<std::pair<Role, uint32_t>, std::vector<Index3>> byKind;
    box.ForEachCell([&](const Index3& cell) {
        bool isNeeded = inner[box.IndexOf(cell)];
        for (int face = 0; face < 2 * MAX_AXES && !isNeeded; ++face)
        {
            const Index3 next = StepThrough(cell, face);
            isNeeded = box.Contains(next) && inner[box.IndexOf(next)];
        }
        if (isNeeded)
        {
            const Role role = grid.GetMatter(cell).isConductor ? Role::CONDUCTOR
                              : inner[box.IndexOf(cell)]       ? Role::INNER
                                                               : Role::RIM;
            byKind[{role, lattice.kinds[lattice.box.IndexOf(cell)]}].push_back(cell);
        }
    });
    for (const auto& [key, cells] : byKind)
    {
        m_runs.push_back({key.first,
                          key.second,
                          static_cast<Index>(m_cells.size()),
                          static_cast<Index>(cells.size())});
        for (const Index3& cell : cells)
        {
            m_rows[box.IndexOf(cell)] = static_cast<int>(m_cells.size());
            m_cells.push_back(cell);
        }
    }
    for (int face = 0; face < 2 * MAX_AXES; ++face)
    {
        for (const Index3& cell : m_cells)
        {
            m_behind[face].push_back(FindRow(StepThrough(cell, face)));
        }
    }
}

int
NodePatch::FindRow(const Index3& cell) const
{
    const int row = m_box.Contains(cell) ? m_rows[m_box.IndexOf(cell)] : -1;
    return row < 0 ? static_cast<int>(m_cells.size()) : row;
}

Eigen::MatrixXcf
NodePatch::MakeZeros() const
{
    return Eigen::MatrixXcf::Zero(static_cast<Index>(m_cells.size()) + 1, TlmNode::PORTS);
}

void
NodePatch::Pass(const Eigen::MatrixXcf& outward,
                Role role,
                const std::vector<Eigen::MatrixXcf>& byKind,
                Eigen::MatrixXcf& result) const
{
    constexpr Index AT_ONCE = 256;
    Eigen::MatrixXcf inward(AT_ONCE, TlmNode::PORTS);
    for (const Run& run : m_runs)
    {
        for (Index done = 0; done < run.count && run.role == role; done += AT_ONCE)
        {
            const Index count = std::min(AT_ONCE, run.count - done);
            for (int port = 0; port < TlmNode::PORTS; ++port)
            {
                const int* behind = &m_behind[port / TlmNode::LINES_PER_FACE][run.first + done];
                const auto* facing = outward.col(port ^ TlmNode::LINES_PER_FACE).data();
                for (Index i = 0; i < count; ++i)
                {
                    inward(i, port) = facing[behind[i]];
                }
            }
            Dense<float>::MultiplyPlainly(result.middleRows(run.first + done, count),
                                          inward.topRows(count),
                                          byKind[run.kind]);
        }
    }
}

} // namespace mrfdpf
