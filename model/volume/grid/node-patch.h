#ifndef MR_FDPF_VOLUME_GRID_NODE_PATCH_H
#define MR_FDPF_VOLUME_GRID_NODE_PATCH_H

#include "volume/grid/volume-grid.h"

namespace mrfdpf
{

/**
 * Some nodes of a volume, and those around them, sorted by kind to pass flows among them. Flows
 * have a row for each node, a last row of zeros, and a column for each port.
 */
class NodePatch
{
  public:
    enum class Role
    {
        INNER,
        RIM, ///< Beside an inner node
        CONDUCTOR
    };

    /// Rows with one role and kind.
    struct Run
    {
        Role role;
        uint32_t kind;
        Eigen::Index first;
        Eigen::Index count;
    };

    /// @param box that holds the rim too @param isInner false for conductors
    NodePatch(const VolumeGrid& grid,
              const Box& box,
              const std::function<bool(const Index3&)>& isInner);

    const Index3& GetCell(Eigen::Index row) const
    {
        return m_cells[row];
    }

    /// @return the last for a cell that has none
    int FindRow(const Index3& cell) const;

    const std::vector<Run>& GetRuns() const
    {
        return m_runs;
    }

    Eigen::MatrixXcf MakeZeros() const;

    /// Sets the result's rows of one role to what enters their nodes, times a matrix for each kind.
    void Pass(const Eigen::MatrixXcf& outward,
              Role role,
              const std::vector<Eigen::MatrixXcf>& byKind,
              Eigen::MatrixXcf& result) const;

  private:
    Box m_box;
    std::vector<int> m_rows; ///< By cell of the box
    std::vector<Index3> m_cells;
    std::vector<Run> m_runs;
    std::array<std::vector<int>, size_t{2} * MAX_AXES> m_behind; ///< By face, each row's neighbour
};

} // namespace mrfdpf

#endif
