#ifndef MR_FDPF_PLANE_GRID_PLAN_GRID_H
#define MR_FDPF_PLANE_GRID_PLAN_GRID_H

#include "plane/grid/grid-layout.h"
#include "plane/grid/wall-raster.h"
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
    /// @param like a grid of the same layout, whose walls need no new fit
    PlanGrid(const Scene& scene,
             const GridLayout& layout,
             GridUse use = GridUse::SOLVING,
             const PlanGrid* like = nullptr);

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

    /// @return the leaves of all doors, open or shut
    const WallIndex& GetDoors() const
    {
        return m_doors;
    }

    /// @return whether a cell is air, inside the absorbing border
    bool IsAir(const Index3& cell) const
    {
        return m_lattice.box.Contains(cell) &&
               m_lattice.kinds[m_lattice.box.IndexOf(cell)] < m_airKinds;
    }

    /// @return whether a kind of node is air, or continues it into the border
    bool IsAirKind(size_t kind) const
    {
        return m_unstretched[kind] < m_airKinds;
    }

    /// @param wall one of GetWalls()
    const DrawnWall& GetDrawn(size_t wall) const
    {
        return m_drawn[m_drawnOfWall[wall]];
    }

    /// @return the kind of the nodes of one of GetWalls()
    size_t GetKind(size_t wall) const
    {
        return m_airKinds + m_drawnOfWall[wall];
    }

    /// @return the index in the scene of one of GetWalls()
    size_t GetSource(size_t wall) const
    {
        return m_sources[wall];
    }

    /// @return the cells whose centres lie in an area, without its upper edges
    Box FindCells(const Rectangle& area) const;

    /// @return what a loss of 1 dB a metre adds to air's permittivity
    Complex GetPermittivityPerLoss() const;

    /// @param offset from the layout's frequency, in hertz
    NodeMatrices MakeNodes(double offset) const;

  private:
    /// Gives the air a kind for each loss, before those of the walls.
    void AddAir(const Scene& scene);
    void AddBorder();

    GridLayout m_layout;
    Lattice m_lattice;
    std::vector<CellMedium> m_media;
    std::vector<uint32_t> m_unstretched;
    uint32_t m_airKinds{1};
    WallIndex m_walls{{}};
    WallIndex m_doors{{}};
    std::vector<size_t> m_sources;
    std::vector<DrawnWall> m_drawn;
    std::vector<size_t> m_drawnOfWall;
};

} // namespace mrfdpf

#endif
