#ifndef MR_FDPF_CHANNEL_ELEMENT_RESPONSE_H
#define MR_FDPF_CHANNEL_ELEMENT_RESPONSE_H

#include "base/mr-fdpf-settings.h"
#include "engine/antenna.h"
#include "scene/slab-stack.h"

namespace mrfdpf
{

/**
 * Adds what an engine leaves out of a link: the free-space path between the elements' true places,
 * which holds their heights, and the match of their polarizations.
 */
class ElementResponse
{
  public:
    ElementResponse(const Scene& scene, const Settings& settings);

    /// @return the sources that the engine solves for an end: its radiators, or in 3D its elements
    size_t CountSolvedSources(const End& end) const;

    /**
     * @param excess a row for each frequency, and a column for each pair of solved sources
     * @return a column for each pair of elements, with the transmitter's running fastest
     */
    Eigen::MatrixXcd FromExcess(const Eigen::MatrixXcd& excess,
                                const End& tx,
                                const End& rx,
                                const std::vector<double>& frequencies) const;

    /// @return what the first elements' polarizations and elevations multiply a local mean by
    double GetUnsolvedPower(const End& a, const End& b) const;

  private:
    SlabStack m_slabs;
    Settings m_settings;
};

/// @return one row of a response as H, receivers by transmitters
Eigen::MatrixXcd ToChannelMatrix(const Eigen::RowVectorXcd& row, size_t transmitters);

} // namespace mrfdpf

#endif
