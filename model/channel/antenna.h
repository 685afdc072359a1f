#ifndef MR_FDPF_CHANNEL_ANTENNA_H
#define MR_FDPF_CHANNEL_ANTENNA_H

#include "grid/pattern.h"

namespace mrfdpf
{

/// One element or an array of like ones, without its place.
class Antenna
{
  public:
    struct Element
    {
        Position offset; ///< Metres from the node
        int polarization{0};
    };

    /**
     * @param amplitude of each element in the horizontal plane, by azimuth; empty is isotropic
     * @param unsolved tells apart antennas that differ only in elevation or polarization
     */
    Antenna(std::vector<Element> elements,
            const std::function<double(double)>& amplitude,
            double unsolved = 0);

    /// @return elements half a wavelength apart along y, as ns-3's arrays are by default
    static std::vector<Element> LineUp(size_t count, double frequency);

    const std::vector<Element>& GetElements() const
    {
        return m_elements;
    }

    /// @return the elements' distinct offsets in the plan, each of which is solved once
    const std::vector<Point>& GetRadiators() const
    {
        return m_radiators;
    }

    size_t GetRadiatorOf(size_t element) const
    {
        return m_radiatorOf[element];
    }

    /// @return null if the elements are alike in all directions of the plan
    const Pattern* GetPattern() const
    {
        return m_pattern.GetOrder() > 0 ? &m_pattern : nullptr;
    }

    /// @return the amplitude of an element that has no pattern
    double GetUniformAmplitude() const
    {
        return m_pattern.GetPeak();
    }

    /// @return a number that is equal for equal antennas
    double GetId() const
    {
        return m_id;
    }

  private:
    std::vector<Element> m_elements;
    std::vector<Point> m_radiators;
    std::vector<size_t> m_radiatorOf;
    Pattern m_pattern;
    double m_id;
};

/// An element's field towards the other end of the link, along theta and phi.
using Polarization = std::array<double, 2>;

/// One end of a link.
struct End
{
    End(const Position& place, bool moving = false)
        : position(place),
          isMoving(moving)
    {
    }

    Position position;
    bool isMoving; ///< Chooses what is cached; the answer changes only by rounding
    std::shared_ptr<const Antenna> antenna; ///< Null is one isotropic, vertical element

    /// For each polarization, the field along the straight line; empty follows the plan's pattern.
    std::vector<Polarization> towardsPeer;

    double GetAntennaId() const
    {
        return antenna ? antenna->GetId() : 0;
    }

    const Pattern* GetPattern() const
    {
        return antenna ? antenna->GetPattern() : nullptr;
    }

    /// @return what tells links apart, for a cache
    static std::array<double, 8> MakeKey(const End& tx, const End& rx)
    {
        const auto [a, b] = std::pair(tx.position, rx.position);
        return {a.x, a.y, a.z, tx.GetAntennaId(), b.x, b.y, b.z, rx.GetAntennaId()};
    }

    size_t CountElements() const
    {
        return antenna ? antenna->GetElements().size() : 1;
    }

    size_t CountRadiators() const
    {
        return antenna ? antenna->GetRadiators().size() : 1;
    }

    /// @return what the plan leaves out: the polarization, scaled by the pattern in elevation
    Polarization GetUnsolvedField(int polarization, const Position& peer) const;
};

} // namespace mrfdpf

#endif
