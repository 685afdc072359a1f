#ifndef MR_FDPF_PLANE_GRID_PLAN_GRID_H
#define MR_FDPF_PLANE_GRID_PLAN_GRID_H

#include "plane/grid/grid-layout.h"
#include "plane/grid/parflow-node.h"
#include "scene/wall-index.h"
#include "tree/tree.h"

namespace mrfdpf
{

/**
 * A floor plan as ParFlow nodes: air, equivalent walls, and a perfectly matched border.
 * The cells are fixed at the layout's frequency, and serve a band around it.
 */
class PlanGrid
{
  public:
    PlanGrid(const Scene& scene, const GridLayout& layout);

    const GridLayout& GetLayout() const
    {
        return m_layout;
    }

    const Lattice& GetLattice() const
    {
        return m_lattice;
    }

    /// @return the medium of each kind of node
    const std::vector<CellMedium>& GetMedia() const
    {
        return m_media;
    }

    /// @return the air or the wall that a kind of node continues into the border
    const CellMedium& GetUnstretchedMedium(size_t kind) const
    {
        return m_media[m_unstretched[kind]];
    }

    /// @return the walls as drawn, with their joints closed
    const WallIndex& GetWalls() const
    {
        return m_walls;
    }

    /// @return whether a cell is air, inside the absorbing border
    bool IsAir(const Index3& cell) const
    {
        return m_lattice.box.Contains(cell) && m_lattice.kinds[m_lattice.box.IndexOf(cell)] == 0;
    }

    /// @param offset from the layout's frequency, in hertz
    NodeMatrices MakeNodes(double offset) const;

  private:
    void AddBorder();

    GridLayout m_layout;
    Lattice m_lattice;
    std::vector<CellMedium> m_media;
    std::vector<uint32_t> m_unstretched;
    WallIndex m_walls{{}};
};

} // namespace mrfdpf

#endif
