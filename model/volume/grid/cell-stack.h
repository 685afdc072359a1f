#ifndef MR_FDPF_VOLUME_GRID_CELL_STACK_H
#define MR_FDPF_VOLUME_GRID_CELL_STACK_H

#include "scene/material.h"
#include "volume/grid/tlm-air.h"

namespace mrfdpf
{

/// What cells make of a plane wave of unit power.
struct CellResponse
{
    SlabResponse straight; ///< From face to face
    double scatteredOn{0}; ///< The power that steps send on in other waves
    double scatteredBack{0};
};

/// A plane wave of the lattice in space, as it meets layers of cells across x.
class CellStack
{
  public:
    /// @param wavenumber in radians a cell @param angle from x, towards y
    CellStack(const TlmAir& air, double wavenumber, double angle);

    /**
     * @param stretch of each layer
     * @return the response from face to face, for each value of Transverse
     */
    std::array<CellResponse, 2> Scatter(const TlmMedium& medium,
                                        const std::vector<double>& stretch) const;

  private:
    /// A layer's admittance when both faces are driven alike, and its impedance when in opposition.
    struct Halves
    {
        Complex even;
        Complex odd;
    };

    std::array<Halves, 2> SplitLayer(const TlmMedium& medium) const;

    Complex m_delay;
    Complex m_step; ///< Of the wave, from one cell to the next along y
    std::array<Complex, 2> m_airImpedance;
};

} // namespace mrfdpf

#endif
