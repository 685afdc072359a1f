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

    /**
     * @param frequency the true one, which the tissue follows
     * @param wavenumber in the air around it; lower than the frequency's on a scaled grid
     * @param margin the orders kept beyond its girth in wavelengths, over the cube root of that
     */
    TissueCylinder(double frequency, double wavenumber, double margin);

    int order;
    Eigen::VectorXcd scattering; ///< What leaves in each harmonic, for a unit that comes in
};

} // namespace mrfdpf

#endif
