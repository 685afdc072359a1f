#ifndef MR_FDPF_PLANE_BODIES_STANCE_H
#define MR_FDPF_PLANE_BODIES_STANCE_H

#include "people/crowd.h"
#include "plane/bodies/front.h"
#include "plane/bodies/harmonic-probes.h"

namespace mrfdpf
{

/// A crowd on a grid, at one wavelength, as all lamps see it.
struct Stance
{
    /// Two bodies that light each other along the straight line.
    struct Pair
    {
        size_t first;
        size_t second;
        float share;
        Front front;
        Eigen::MatrixXcf translation;
    };

    Stance(const Crowd& crowd, const PlanGrid& grid, const HarmonicProbes& probes);

    double id;                  ///< The crowd's
    std::vector<Person> people; ///< In the grid's air
    std::vector<Eigen::VectorXcd> scattering;
    std::vector<Index3> anchors;
    std::vector<Eigen::MatrixXf> shifts; ///< From each anchor
    std::vector<Pair> pairs;
};

} // namespace mrfdpf

#endif
