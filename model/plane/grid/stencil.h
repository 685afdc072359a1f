#ifndef MR_FDPF_PLANE_GRID_STENCIL_H
#define MR_FDPF_PLANE_GRID_STENCIL_H

#include "plane/grid/lattice-wave.h"
#include "plane/grid/plan-grid.h"

#include <mutex>

namespace mrfdpf
{

/// An isotropic antenna anywhere between the cells.
struct Stencil
{
    Point point;
    Source taps;
};

std::vector<Source> ToSources(const std::vector<Stencil>& stencils);

/// @return the smallest box around a source's taps
Box FindBox(const Source& source);

size_t CountBytes(const std::vector<Source>& sources);

/**
 * Places antennas on a grid. The taps are fitted to radiate each plane wave with the phase of the
 * antenna's true place, and with an amplitude that undoes the lattice's anisotropy. They change
 * continuously with the place, and never reach through a wall.
 */
class StencilMaker
{
  public:
    /// No tap is further from its antenna than this, in cells, unless walls leave no air there.
    static constexpr double RADIUS = 2.5;

    /// A lattice wave that a stencil is fitted to.
    struct PlaneWave
    {
        Point direction;
        Point waveVector;
        double weight;
        double amplitude; ///< That undoes one end's half of the anisotropy
    };

    explicit StencilMaker(const PlanGrid& grid);

    /// @return waves in directions spread over an angle, at and around the grid's frequency
    static std::vector<PlaneWave> SpreadWaves(const GridLayout& layout,
                                              int directions,
                                              double angle);

    const PlanGrid& GetGrid() const
    {
        return m_grid;
    }

    /// @return the air cells in sight of a point, with weights that fall smoothly with distance
    Source FindAirNear(const Point& point, double within = RADIUS) const;

    Stencil Make(const Point& point) const;

  private:
    double GetOverlap(const Index3& a, const Index3& b) const;

    const PlanGrid& m_grid;
    std::vector<PlaneWave> m_waves; ///< Over half a turn; the other half is its conjugate
    Eigen::MatrixXd m_overlaps;     ///< Of two taps' radiation, by their distance in x and y
};

/// The field between two stencils on an empty grid. A link's field over this is its excess gain.
class FreeField
{
  public:
    /// @param offset from the layout's frequency, in hertz
    FreeField(const GridLayout& layout, double offset);

    Complex Get(const Stencil& a, const Stencil& b) const;

    /// @return the square of Get()'s magnitude, which is quicker to find
    double GetPower(const Stencil& a, const Stencil& b) const;

    /// @param centre the cell's @return the field in one cell
    Complex GetAtCell(const Stencil& source, const Index3& cell, const Point& centre) const;

    /// @return the same for any taps, by the lattice's exact field where they are near
    Complex SumOverTaps(const Source& a, const Source& b) const;

  private:
    double m_cellSize;
    LatticeWave m_wave;
    LatticeWave m_stencilWave;
    mutable std::vector<Complex> m_near; ///< Filled on first use: most links are not near
    mutable std::once_flag m_nearFilled;
};

} // namespace mrfdpf

#endif
