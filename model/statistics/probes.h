#ifndef MR_FDPF_STATISTICS_PROBES_H
#define MR_FDPF_STATISTICS_PROBES_H

#include "channel/channel.h"
#include "plane/grid/lattice-wave.h"

namespace mrfdpf
{

/// In radians: the azimuth anticlockwise from x, and the inclination from z.
struct Bearing
{
    double azimuth{0};
    double inclination{PI / 2};

    static Bearing Along(const Position& line)
    {
        return {std::atan2(line.y, line.x), std::atan2(line.InPlan().GetLength(), line.z)};
    }

    Position ToUnit() const
    {
        return Position{std::cos(azimuth), std::sin(azimuth), 0} * std::sin(inclination) +
               Position{0, 0, std::cos(inclination)};
    }
};

/// The way that a wave takes out of each end of a link.
struct Bearings
{
    Bearing tx;
    Bearing rx;
};

/// @return a line as the engine sees it, which in 2D is without its height
Position ToSolved(const Settings& settings, const Position& line);

/// How a wave in the plan's cells differs from a true one, by up to 4 % in delay and 3° in
/// direction.
class GridDispersion
{
  public:
    /// Stands for true waves, as those of the 3D engine nearly are.
    GridDispersion() = default;
    explicit GridDispersion(const Settings& settings);

    /// @return the gradient of the phase of a wave that travels along a unit vector, in wavenumbers
    Position GetWaveVector(const Position& unit) const;

    /// @return its delay over a true one's
    double GetSlowness(double azimuth) const;

  private:
    std::optional<LatticeWave> m_wave;
};

/// @return the fewest elements that tell which way a field's phase runs
std::shared_ptr<const Antenna> MakeSlopeProbe(const Settings& settings);

/// @return an end with as wide an array as tells waves apart there, and sees each as a plane one
End MakeWideProbe(Channel& channel, const Position& place, const Position& peer);

/**
 * Gives an excess between two probes the phases that it has across them. The straight wave is then
 * 1 between the nodes, and a wave with the vector k has exp(+j k.r) at an element.
 */
Eigen::MatrixXcd ToProbeWaves(Eigen::MatrixXcd excess,
                              const Settings& settings,
                              const End& tx,
                              const End& rx,
                              const GridDispersion& dispersion = {});

/**
 * Gives a wave in the plan the slope that joins the ends' heights. 3D has its own.
 * @param lateness seconds after the straight line
 */
Bearings Incline(Bearings bearings,
                 const Settings& settings,
                 const Position& line,
                 double lateness);

} // namespace mrfdpf

#endif
