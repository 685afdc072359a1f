#ifndef MR_FDPF_VOLUME_GRID_EDGE_MAP_H
#define MR_FDPF_VOLUME_GRID_EDGE_MAP_H

#include "volume/grid/volume-grid.h"

namespace mrfdpf
{

/// How far each cell is from what has waves around it that do not travel through air.
class EdgeMap
{
  public:
    /// The first three sorts are the solids' edges along each axis.
    static constexpr int GUIDES = MAX_AXES;
    static constexpr int SORTS = GUIDES + 1;

    explicit EdgeMap(const VolumeGrid& grid);

    /**
     * @return cells of the full size from a cell to the nearest that touches one of a sort, in
     * steps of a half; infinite beyond a wavelength and a half
     */
    float GetDistance(const Index3& cell, int sort) const
    {
        return m_distances[sort][m_box.IndexOf(cell)];
    }

  private:
    Box m_box;
    std::array<std::vector<float>, SORTS> m_distances;
};

} // namespace mrfdpf

#endif
