#ifndef MR_FDPF_VOLUME_GRID_TLM_AIR_H
#define MR_FDPF_VOLUME_GRID_TLM_AIR_H

#include "volume/grid/tlm-node.h"

namespace mrfdpf
{

/**
 * The node that stands for air.
 *
 * At 6 cells a wavelength the plain node is 1.8 % slower along a diagonal than along an axis. Lines
 * a third longer, with lossless loads that take the extra length off again, cut that to 0.3 %.
 * Such loads are negative capacitances, which only a solver in the frequency domain can have.
 */
class TlmAir
{
  public:
    /// @param wavenumber at the grid's frequency, in radians a cell
    explicit TlmAir(double wavenumber);

    /// @return exp(-j w dt), for a wave of so many radians a cell
    Complex GetDelay(double wavenumber) const;

    /// @return air, or a material's true node with the same correction
    TlmMedium MakeMedium(Complex permittivity = 1) const;

    /// @return the load that gives the node of air another permittivity, or permeability
    Complex FindLoad(Complex relative) const;

    /// @return tan(k / 2) of a wave along an axis, if both its E and its H meet a load
    Complex ToTangent(Complex load) const;

    Complex FromTangent(Complex tangent) const;

    /// @return the susceptance from which a solid rings in a checkerboard, in a band without width
    double GetRingingLoad() const;

  private:
    double m_wavenumber;
    double m_step;  ///< tan(w dt / 2)
    double m_whole; ///< The susceptance of a cell of air
    double m_load;  ///< The part of it that is not in the lines
};

} // namespace mrfdpf

#endif
