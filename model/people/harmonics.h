#ifndef MR_FDPF_PEOPLE_HARMONICS_H
#define MR_FDPF_PEOPLE_HARMONICS_H

#include "base/constants.h"
#include "scene/geometry.h"

#include <Eigen/Core>
#include <vector>

namespace mrfdpf
{

// A field around a place is a sum of real circular harmonics, Z_n(k r) times 1, then
// sqrt(2) cos(n a) and sqrt(2) sin(n a) for n from 1 to an order. Z is J for waves that come in,
// and the Hankel function of the second kind for those that leave.

inline Eigen::Index
CountHarmonics(int order)
{
    return Eigen::Index{2} * order + 1;
}

/// @return H_n(x) exp(j x) of the second kind, for n from 0 to the order
Eigen::VectorXcd ListSlowHankels(int order, double x);

/// @param radial Z_n for each order @param direction a unit vector @return the harmonics there
Eigen::VectorXcd SpreadByAngle(const Eigen::VectorXcd& radial, const Point& direction);

/// @return what a unit line source at an offset from a place sends into it
Eigen::VectorXcd ExpandSource(int order, double wavenumber, const Point& offset);

/**
 * Graf's addition theorem.
 * @param there the harmonics at the new centre, as seen from the old; missing orders count as 0
 * @return each harmonic around the old centre (columns) in those around the new (rows)
 */
template <typename Scalar>
Eigen::MatrixX<Scalar> Translate(const Eigen::VectorX<Scalar>& there, int newOrder, int oldOrder);

} // namespace mrfdpf

#endif
