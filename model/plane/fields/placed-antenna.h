#ifndef MR_FDPF_PLANE_FIELDS_PLACED_ANTENNA_H
#define MR_FDPF_PLANE_FIELDS_PLACED_ANTENNA_H

#include "engine/antenna.h"
#include "plane/grid/stencil.h"

namespace mrfdpf
{

/// An antenna's radiators as sources on a grid.
struct PlacedAntenna
{
    /**
     * Stretches the array by the frequency scale, to keep its size in wavelengths.
     * @param point in air @param antenna null for one isotropic element
     * @param withPattern false makes the radiators isotropic
     */
    PlacedAntenna(const StencilMaker& stencils,
                  const Point& point,
                  const Antenna* antenna,
                  bool withPattern);

    /// @return what tells placed antennas apart
    static std::array<double, 3> MakeKey(const Point& point,
                                         const Antenna* antenna,
                                         bool withPattern);

    std::array<double, 3> key;
    std::vector<Stencil> isotropic; ///< Each radiator's, to measure the excess against
    std::vector<Source> sources;
    Box box; ///< Around all taps
};

using SharedAntenna = std::shared_ptr<const PlacedAntenna>;

/// An antenna where a link reaches it, and how it goes on from there.
struct PlacedEnd
{
    SharedAntenna placed;
    std::shared_ptr<const Antenna> antenna;
    Point node; ///< Before it was moved out of a wall
    bool moves{false};
    Point heading;
};

/// @return whether two ends are so close that one lies among the other's pattern sources
bool OverlapPatterns(const End& a, const End& b, double distance, const GridLayout& layout);

/// @return the product of both patterns' amplitudes along the straight line
double GetStraightAmplitude(const End& a, const End& b);

/// @return what turns the fields between radiators (a's in rows) into excesses
Eigen::MatrixXcd InvertFreeFields(const PlacedAntenna& a,
                                  const PlacedAntenna& b,
                                  const FreeField& free);

} // namespace mrfdpf

#endif
