#ifndef MR_FDPF_VOLUME_GRID_VOLUME_LAYOUT_H
#define MR_FDPF_VOLUME_GRID_VOLUME_LAYOUT_H

#include "volume/grid/solids.h"

namespace mrfdpf
{

/**
 * Where the cells of a volume lie. They narrow so that their faces meet the faces of the solids.
 * Making one allocates no cell, however large the volume.
 */
struct VolumeLayout
{
    static constexpr int ABSORBING_CELLS = 3;

    VolumeLayout(const Scene& scene, double frequency, double scale, double pointsPerWavelength);

    /// @return the cells beyond a face of the region: those that absorb, or one that reflects
    int CountBorder(int axis, int side) const
    {
        return reflections[2 * axis + side] ? 1 : ABSORBING_CELLS;
    }

    /// @return the number of cells along each axis, with the border
    std::array<double, 3> CountCells() const;

    /// @return the faces of the region's cells along an axis, in metres
    std::vector<double> ListFaces(int axis) const;

    /// @return radians a cell of the full size, at an offset in hertz
    double GetWavenumber(double offset = 0) const
    {
        return 2 * PI * (frequency / scale + offset) * cellSize / SPEED_OF_LIGHT;
    }

    double GetWavelength() const
    {
        return SPEED_OF_LIGHT * scale / frequency;
    }

    double frequency;
    double scale;
    double cellSize; ///< No cell is larger
    std::vector<Solid> solids;
    std::array<std::optional<double>, 6> reflections;
    Cuboid region;                             ///< Antennas in here are solved exactly
    std::array<std::vector<double>, 3> planes; ///< Equal cells fill the space between two
};

} // namespace mrfdpf

#endif
