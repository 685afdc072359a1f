#ifndef MR_FDPF_ENGINE_ANTENNA_H
#define MR_FDPF_ENGINE_ANTENNA_H

#include "engine/pattern.h"
#include "engine/space-pattern.h"
#include "people/straight-paths.h"

#include <memory>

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

    /// Takes the azimuth, the inclination and an element's polarization.
    using Field = std::function<Polarization(double, double, int)>;

    /// @param field of each element
    Antenna(std::vector<Element> elements, const Field& field);

    /// @return vertically polarized elements @param amplitude by azimuth; empty is isotropic
    static std::shared_ptr<const Antenna> MakeVertical(
        std::vector<Element> elements,
        const std::function<double(double)>& amplitude = {});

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

    const SpacePattern& GetSpacePattern(size_t element) const
    {
        return m_inSpace[m_elements[element].polarization];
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
    std::vector<SpacePattern> m_inSpace; ///< For each polarization
    double m_id;
};

/// @return an array stretched by a scale: about its middle, and then about each of its elements
template <typename Place>
std::vector<std::vector<Place>>
ListStretches(const Place& node, const std::vector<Place>& offsets, double scale)
{
    std::vector<Place> anchors{{}};
    for (const Place& offset : offsets)
    {
        anchors[0] = anchors[0] + offset * (1.0 / static_cast<double>(offsets.size()));
        anchors.push_back(offset);
    }
    std::vector<std::vector<Place>> stretches(anchors.size());
    for (size_t i = 0; i < anchors.size(); ++i)
    {
        for (const Place& offset : offsets)
        {
            stretches[i].push_back(node + anchors[i] + (offset - anchors[i]) * scale);
        }
    }
    return stretches;
}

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
    Point heading; ///< Of an end that moves in straight lines; else zero
    std::shared_ptr<const Antenna> antenna; ///< Null is one vertical element: in 3D, a dipole

    /// For each polarization, the field along the straight line; empty follows the plan's pattern.
    std::vector<Polarization> towardsPeer;

    /// It keeps its heading, which bounds what the engine holds for walkers.
    End WithAntenna(std::shared_ptr<const Antenna> other) const
    {
        End end(position, isMoving);
        end.heading = heading;
        end.antenna = std::move(other);
        return end;
    }

    bool HasHeading() const
    {
        return heading.x != 0 || heading.y != 0;
    }

    double GetAntennaId() const
    {
        return antenna ? antenna->GetId() : 0;
    }

    const Pattern* GetPattern() const
    {
        return antenna ? antenna->GetPattern() : nullptr;
    }

    const SpacePattern& GetSpacePattern(size_t element) const
    {
        return antenna ? antenna->GetSpacePattern(element) : SpacePattern::GetVerticalDipole();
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

    StraightPaths::Radiators GetRadiators() const
    {
        return {position, antenna ? antenna->GetRadiators() : std::vector<Point>(1)};
    }

    /// @return what the plan leaves out: the polarization, scaled by the pattern in elevation
    Polarization GetUnsolvedField(int polarization, const Position& peer) const;
};

} // namespace mrfdpf

#endif
