#ifndef MR_FDPF_STATISTICS_WAVE_FIT_H
#define MR_FDPF_STATISTICS_WAVE_FIT_H

#include "statistics/probes.h"

namespace mrfdpf
{

/// What ToProbeWaves() gave, and where.
struct ProbeScan
{
    Eigen::MatrixXcd samples;
    Eigen::VectorXd offsets;   ///< Hertz, evenly spaced
    Eigen::MatrixX3d txPlaces; ///< Of each element, in radians of a wave
    Eigen::MatrixX3d rxPlaces;
    bool isInSpace{false};
    GridDispersion dispersion;
    Position line;     ///< From end to end, as it is solved
    double bending{0}; ///< The solved wavelength over 2 pi; 0 if the waves are plane
};

struct PlaneWave
{
    double lateness{0}; ///< Seconds after the straight wave, as the grid has both
    Bearings bearings;
    Complex amplitude;
};

/**
 * Explains a scan by few plane waves. Each new one is put where the others leave most, and then all
 * move together, which parts waves that are closer than the band and the probes resolve.
 */
std::vector<PlaneWave> FitPlaneWaves(const ProbeScan& scan, size_t most);

} // namespace mrfdpf

#endif
