#ifndef MR_FDPF_ENGINE_SPACE_PATTERN_H
#define MR_FDPF_ENGINE_SPACE_PATTERN_H

#include "scene/geometry.h"

#include <Eigen/Core>
#include <array>
#include <functional>
#include <vector>

namespace mrfdpf
{

/// An element's field in one direction, along theta and phi.
using Polarization = std::array<double, 2>;

/// An electric and a magnetic short dipole at one place. A moment of 1 gives 0 dBi at broadside.
struct Dipole
{
    using Moments = Eigen::Matrix<Complex, 6, 1>; ///< Electric along x, y and z, then magnetic

    Position offset; ///< From the antenna, in wavelengths
    Moments moments;

    /// @param direction a unit vector
    Eigen::Vector3cd Radiate(const Position& direction) const;
};

/**
 * An element's pattern and polarization in space, as dipoles that radiate them.
 *
 * No antenna is isotropic, or keeps its polarization through the zenith. So an element with no
 * directivity is one short dipole, or a loop for its horizontal polarization, with the element's
 * gain at broadside. A pattern that does not change with elevation takes on a dipole's.
 */
class SpacePattern
{
  public:
    /// Takes the azimuth from x and the inclination from z, in radians.
    using Field = std::function<Polarization(double azimuth, double inclination)>;

    explicit SpacePattern(const Field& field);

    /// @return the default antenna
    static const SpacePattern& GetVerticalDipole();

    /// @return a number that is equal for equal patterns
    double GetId() const
    {
        return m_id;
    }

    /// @return how far its dipoles spread, in wavelengths
    double GetRadius() const;

    /// @param isFree says whether a dipole may sit at an offset
    std::vector<Dipole> Synthesize(const std::function<bool(const Position&)>& isFree) const;

    /// @return the far field of its dipoles in free space
    Eigen::Vector3cd Radiate(const Position& direction) const;

  private:
    const std::vector<Dipole>& GetFreeDipoles() const;

    Eigen::VectorXd m_samples; ///< Of the far field, if one dipole does not give it
    double m_id{0};
    mutable std::vector<Dipole> m_free; ///< Fitted on first use: the 2D engine needs none
    mutable Eigen::VectorXcd m_projections;
};

} // namespace mrfdpf

#endif
