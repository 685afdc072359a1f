#ifndef MR_FDPF_PLANE_GRID_LATTICE_WAVE_H
#define MR_FDPF_PLANE_GRID_LATTICE_WAVE_H

#include "scene/geometry.h"

#include <vector>

namespace mrfdpf
{

/**
 * Waves in the empty square lattice, 4 V - (sum of the neighbours) - q V = source.
 * Lengths are in cells.
 */
class LatticeWave
{
  public:
    /**
     * Chooses q so that the lattice's wavenumber is right on average over all directions.
     * @param wavenumber the true one, in radians a cell
     */
    explicit LatticeWave(double wavenumber);

    double GetWavenumber() const
    {
        return m_wavenumber;
    }

    /// @return q of the equation above
    double GetStiffness() const
    {
        return m_stiffness;
    }

    /// @return the wave vector of the plane wave whose energy travels along a unit vector
    Point GetWaveVector(const Point& direction) const;

    /// @return the far field's amplitude along a unit vector, over that of the continuum
    double GetFarAmplitude(const Point& direction) const;

    /// How a line source's wave goes along one direction.
    struct Ray
    {
        double phase;     ///< Radians a cell
        double spreading; ///< The wavenumber at which the continuum's front would be as curved
        double speed;     ///< Half the slope of q over the wave vector
    };

    Ray GetRay(const Point& direction) const;

    /// @return the field of a unit source, many cells from it
    Complex GetFarField(const Point& offset) const;

    /// @return the exact field of a unit source at (x, y), as [y * count + x], for x, y < count
    std::vector<Complex> TabulateNearField(int count) const;

  private:
    /// @return the cosines of the wave vector's components
    Point GetCosines(const Point& direction) const;

    double m_wavenumber;
    double m_stiffness;
};

} // namespace mrfdpf

#endif
