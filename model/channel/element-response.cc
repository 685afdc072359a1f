#include "channel/element-response.h"

#include "base/units.h"
#include "channel/free-space.h"

namespace mrfdpf
{
namespace
{

using Eigen::Index;

struct PlacedElement
{
    Position position;
    Index radiator;
    Polarization field;
};

std::vector<PlacedElement>
PlaceElements(const End& end, const Position& peer, const Settings& settings)
{
    std::vector<PlacedElement> placed;
    for (size_t i = 0; i < end.CountElements(); ++i)
    {
        const auto [offset, polarization] =
            end.antenna ? end.antenna->GetElements()[i] : Antenna::Element{};
        if (settings.IsInSpace())
        {
            placed.push_back(
                {end.position + offset, static_cast<Index>(i), {1, 0}}); // All is solved
            continue;
        }
        placed.push_back({end.position + offset,
                          static_cast<Index>(end.antenna ? end.antenna->GetRadiatorOf(i) : 0),
                          end.GetUnsolvedField(polarization, peer)});
    }
    return placed;
}

} // namespace

ElementResponse::ElementResponse(const Scene& scene, const Settings& settings)
    : m_slabs(scene, settings.frequency),
      m_settings(settings)
{
}

size_t
ElementResponse::CountSolvedSources(const End& end) const
{
    return m_settings.IsInSpace() ? end.CountElements() : end.CountRadiators();
}

Eigen::MatrixXcd
ElementResponse::FromExcess(const Eigen::MatrixXcd& excess,
                            const End& tx,
                            const End& rx,
                            const std::vector<double>& frequencies) const
{
    const Complex leak(0, std::sqrt(FromDb(-m_settings.crossPolarDb)));
    // The excess holds what the slabs pass of a vertical polarization.
    Eigen::VectorXcd horizontal = Eigen::VectorXcd::Ones(excess.rows());
    for (Index i = 0; i < horizontal.size() && !m_settings.IsInSpace(); ++i)
    {
        horizontal[i] = m_slabs.CompareHorizontal(tx.position, rx.position, frequencies[i]);
    }
    const Eigen::VectorXcd crossed = leak * (1 + horizontal.array()) / 2;
    const std::vector<PlacedElement> senders = PlaceElements(tx, rx.position, m_settings);
    const auto radiators = static_cast<Index>(CountSolvedSources(tx));
    Eigen::MatrixXcd response(excess.rows(), tx.CountElements() * rx.CountElements());
    Index column = 0;
    for (const PlacedElement& to : PlaceElements(rx, tx.position, m_settings))
    {
        for (const PlacedElement& from : senders)
        {
            const Index pair = from.radiator + radiators * to.radiator;
            const double distance = from.position.GetDistance(to.position);
            for (Index i = 0; i < response.rows(); ++i)
            {
                // Facing ends have opposite phi axes, as in 3GPP TR 38.901's direct path.
                const Complex match =
                    to.field[0] * from.field[0] - to.field[1] * from.field[1] * horizontal[i] +
                    crossed[i] * (to.field[0] * from.field[1] + to.field[1] * from.field[0]);
                response(i, column) = ToResponse(match * excess(i, pair), distance, frequencies[i]);
            }
            ++column;
        }
    }
    return response;
}

double
ElementResponse::GetUnsolvedPower(const End& a, const End& b) const
{
    if (m_settings.IsInSpace())
    {
        return 1;
    }
    // Plain ends have no horizontal part, and their repeated queries need solve no slab.
    const double horizontal =
        a.towardsPeer.empty() && b.towardsPeer.empty()
            ? 1
            : std::abs(m_slabs.CompareHorizontal(a.position, b.position, m_settings.frequency));
    const auto power = [=](const Polarization& field) {
        return field[0] * field[0] + horizontal * field[1] * field[1];
    };
    return power(a.GetUnsolvedField(0, b.position)) * power(b.GetUnsolvedField(0, a.position));
}

Eigen::MatrixXcd
ToChannelMatrix(const Eigen::RowVectorXcd& row, size_t transmitters)
{
    return row.reshaped(static_cast<Index>(transmitters), Eigen::AutoSize).transpose();
}

} // namespace mrfdpf
