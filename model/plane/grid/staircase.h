#ifndef MR_FDPF_PLANE_GRID_STAIRCASE_H
#define MR_FDPF_PLANE_GRID_STAIRCASE_H

#include "engine/slope.h"
#include "plane/grid/lattice-wave.h"

#include <Eigen/Core>

namespace mrfdpf
{

/**
 * A plane wave that meets an endless staircase of wall cells, solved exactly on the lattice.
 *
 * The staircase repeats, so a cell matters only by u = run y - rise x. That leaves a chain of
 * rows of `run` cells each, between two half-spaces of air.
 */
class Staircase
{
  public:
    /// Shares of the incident power.
    struct Powers
    {
        double transmitted{0}; ///< In all grating orders
        double straight{0};    ///< The part of that which keeps its direction
        double reflected{0};   ///< In all grating orders
    };

    /// @param angle of incidence from the wall's normal, in radians
    Staircase(const Slope& slope, const LatticeWave& wave, double angle);

    /// @param cells wall cells in each column
    Powers Scatter(int cells, Complex permittivity, Complex permeability) const;

  private:
    using Matrix = Eigen::MatrixXcd;

    /// @return the equations of rows -1 to `cells` as a band: (run + j - i, i) couples i to j
    Matrix MakeBand(int cells, Complex permittivity, Complex permeability) const;

    Slope m_slope;
    double m_stiffness;
    Point m_waveVector;
    Matrix m_toFront;   ///< Couples a row of air to the row in front of it
    Matrix m_frontLoad; ///< The half-space in front, as seen from its last row
    Matrix m_backLoad;
};

} // namespace mrfdpf

#endif
