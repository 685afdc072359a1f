#ifndef MR_FDPF_CHANNEL_SCATTERED_PATHS_H
#define MR_FDPF_CHANNEL_SCATTERED_PATHS_H

#include "engine/antenna.h"

#include <Eigen/Core>

namespace mrfdpf
{

/**
 * Paths that no plan shows, as a sum of plane waves with fixed directions and phases. The sum is a
 * function of the two places: continuous, reciprocal, and fading at the true wavelength.
 */
class ScatteredPaths
{
  public:
    /// The moments of a gamma distribution, in seconds after the straight line.
    struct Delays
    {
        double mean{0};
        double spread{0};
    };

    /// Each family has directions and phases of its own.
    enum class Family
    {
        CLUTTER,
        DETOUR
    };

    /// The ends must outlive it.
    ScatteredPaths(Family family, const Delays& delays, const End& a, const End& b);

    /// @return the mean power that the ends' patterns take of them; 1 without patterns
    double GetPower() const;

    /**
     * @param origin the place in the plan that phases count from
     * @param offsets in hertz from the frequency
     * @return their excess over free space: a row for each offset, and a column for each pair of
     *         radiators, with those of `a` running fastest
     */
    Eigen::MatrixXcd Evaluate(const Point& origin,
                              double frequency,
                              const std::vector<double>& offsets) const;

  private:
    static constexpr int COUNT = 32;
    using Values = Eigen::Array<double, COUNT, 1>;

    /// A path that leaves either end along `shared` plus or minus `apart`, whichever lies forward.
    struct Wave
    {
        Point shared;
        Point apart;
        double phase;
        double place; ///< In the span of the delays, from 0 to 1
    };

    static const std::array<Wave, COUNT>& GetWaves(Family family);

    const std::array<Wave, COUNT>& m_waves;
    const End& m_a;
    const End& m_b;
    Values m_delays;
    Values m_amplitudes;
};

} // namespace mrfdpf

#endif
