#ifndef MR_FDPF_PEOPLE_TISSUE_CYLINDER_H
#define MR_FDPF_PEOPLE_TISSUE_CYLINDER_H

#include "people/harmonics.h"

namespace mrfdpf
{

/// @return the relative permittivity of muscle, by the four Cole-Cole terms of Gabriel, Lau and
/// Gabriel
Complex GetTissuePermittivity(double frequency);

/// A body as an upright cylinder of tissue, for waves whose electric field is upright too.
struct TissueCylinder
{
    static constexpr double RADIUS = 0.15;

    /// @param wavenumber in radians a metre
    static int FindOrder(double wavenumber);

    /**
     * @param frequency the true one, which the tissue follows
     * @param wavenumber in the air around it; lower than the frequency's on a scaled grid
     */
    TissueCylinder(double frequency, double wavenumber, int highestOrder);

    int order;
    Eigen::VectorXcd scattering; ///< What leaves in each harmonic, for a unit that comes in
};

} // namespace mrfdpf

#endif
