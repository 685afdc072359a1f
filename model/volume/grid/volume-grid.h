#ifndef MR_FDPF_VOLUME_GRID_VOLUME_GRID_H
#define MR_FDPF_VOLUME_GRID_VOLUME_GRID_H

#include "tree/tree.h"
#include "volume/grid/solid-raster.h"
#include "volume/grid/tlm-air.h"

namespace mrfdpf
{

/// A scene as TLM nodes. The cells are fixed at the layout's frequency, and serve a band around it.
class VolumeGrid
{
  public:
    /// @param airLoss dB a metre
    VolumeGrid(VolumeLayout layout, double airLoss, SolidUse use = SolidUse::SOLVING);

    const VolumeLayout& GetLayout() const
    {
        return m_layout;
    }

    const GradedAxis& GetAxis(int axis) const
    {
        return m_axes[axis];
    }

    const Lattice& GetLattice() const
    {
        return m_lattice;
    }

    /// @return each kind of node
    const std::vector<TlmNode>& GetNodes() const
    {
        return m_nodes;
    }

    const TlmNode& GetNode(const Index3& cell) const
    {
        return m_nodes[m_lattice.kinds[m_lattice.box.IndexOf(cell)]];
    }

    /// All conductors count as one medium.
    const Matter& GetMatter(const Index3& cell) const
    {
        return m_matters[m_lattice.kinds[m_lattice.box.IndexOf(cell)]];
    }

    /// @return the factor that the nodes put on each field, at an offset in hertz
    Complex GetDelay(double offset) const
    {
        return m_air.GetDelay(m_layout.GetWavenumber(offset));
    }

    /// @param offset from the layout's frequency, in hertz
    NodeMatrices MakeNodes(double offset) const;

    /// @return whether a cell is air, inside the border
    bool IsAir(const Index3& cell) const
    {
        return m_lattice.box.Contains(cell) && m_isAir[m_lattice.box.IndexOf(cell)];
    }

    /// @return the cell of the region that holds a place, or the nearest
    Index3 FindCell(const Position& place) const;

    /// @return the nearest place in a cell of air, on the place's own side of each solid if
    /// possible
    Position FindNearestAir(const Position& place) const;

    /// @return whether a line runs through the region's air alone
    bool IsInSight(const Position& from, const Position& to) const;

    bool IsInSightOfAny(const std::vector<Position>& viewpoints, const Position& to) const;

    /**
     * A niche in a slanted wall's staircase hides a room that the true wall leaves in sight.
     * @return a place, and beside such a wall the centres of the cells of air within two steps
     */
    std::vector<Position> ListViewpoints(const Position& place) const;

    /// @return that of a cell of the region, or of the nearest
    Position GetCentre(const Index3& cell) const;

  private:
    void AssignKinds(SolidRaster raster);

    VolumeLayout m_layout;
    TlmAir m_air;
    GradedAxes m_axes;
    Lattice m_lattice;
    std::vector<TlmNode> m_nodes;
    std::vector<Matter> m_matters; ///< For each kind
    std::vector<bool> m_isAir;
};

} // namespace mrfdpf

#endif
