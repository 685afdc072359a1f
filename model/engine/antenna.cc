#include "engine/antenna.h"

#include "base/diagnostics.h"
#include "base/number-key.h"

namespace mrfdpf
{

Antenna::Antenna(std::vector<Element> elements, const Field& field)
    : m_elements(std::move(elements)),
      m_pattern([&](double azimuth) {
          const Polarization level = field(azimuth, PI / 2, 0);
          return std::hypot(level[0], level[1]);
      })
{
    constexpr double SAME_PLACE = 1e-9;
    std::vector<double> numbers{m_pattern.GetId()};
    for (const auto& [offset, polarization] : m_elements)
    {
        for (auto next = static_cast<int>(m_inSpace.size()); next <= polarization; ++next)
        {
            m_inSpace.emplace_back([&](double azimuth, double inclination) {
                return field(azimuth, inclination, next);
            });
        }
        numbers.insert(numbers.end(),
                       {offset.x, offset.y, offset.z, m_inSpace[polarization].GetId()});
        const Point inPlan = offset.InPlan();
        const auto same = std::find_if(m_radiators.begin(), m_radiators.end(), [&](const Point& p) {
            return (p - inPlan).GetLength() < SAME_PLACE;
        });
        m_radiatorOf.push_back(same - m_radiators.begin());
        if (same == m_radiators.end())
        {
            m_radiators.push_back(inPlan);
        }
    }
    if (m_elements.empty())
    {
        throw InputError("an array needs at least one element");
    }
    m_id = MakeId(numbers);
}

std::shared_ptr<const Antenna>
Antenna::MakeVertical(std::vector<Element> elements, const std::function<double(double)>& amplitude)
{
    return std::make_shared<Antenna>(std::move(elements), [&](double azimuth, double, int) {
        return Polarization{amplitude ? amplitude(azimuth) : 1, 0};
    });
}

std::vector<Antenna::Element>
Antenna::LineUp(size_t count, double frequency)
{
    std::vector<Element> elements(count);
    for (size_t i = 0; i < count; ++i)
    {
        elements[i].offset.y = static_cast<double>(i) * SPEED_OF_LIGHT / frequency / 2;
    }
    return elements;
}

Polarization
End::GetUnsolvedField(int polarization, const Position& peer) const
{
    if (towardsPeer.empty())
    {
        return {antenna && !GetPattern() ? antenna->GetUniformAmplitude() : 1, 0};
    }
    const Polarization& field = towardsPeer.at(polarization);
    const Pattern* pattern = GetPattern();
    const double whole = std::hypot(field[0], field[1]);
    if (!pattern)
    {
        return field;
    }
    // In a null, the straight line says nothing of the elevation, and the echoes keep their gain.
    const double floor = 0.01 * pattern->GetPeak();
    const double scale =
        std::hypot(whole, floor) /
        std::hypot(pattern->GetAmplitude(peer.InPlan() - position.InPlan()), floor);
    return whole > 0 ? Polarization{field[0] / whole * scale, field[1] / whole * scale}
                     : Polarization{scale, 0};
}

} // namespace mrfdpf
