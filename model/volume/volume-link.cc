#include "volume/volume-link.h"

#include "base/number-key.h"
#include "volume/grid/dipole-stencil.h"

namespace mrfdpf
{
namespace
{

using Eigen::Index;

/// Ends at one place are taken to lie side by side.
Position
FindDirection(const Position& line)
{
    const double length = line.GetDistance({});
    return length > 0 ? line * (1 / length) : Position{1, 0, 0};
}

/// Stretches an array by the frequency scale, to keep its size in wavelengths.
std::vector<Position>
PlaceElements(const VolumeGrid& grid, const End& end, const Position& node)
{
    if (!end.antenna)
    {
        return {node};
    }
    std::vector<Position> offsets;
    for (const Antenna::Element& element : end.antenna->GetElements())
    {
        offsets.push_back(element.offset);
    }
    const VolumeLayout& layout = grid.GetLayout();
    const std::vector<std::vector<Position>> choices = ListStretches(node, offsets, layout.scale);
    for (const std::vector<Position>& places : choices)
    {
        if (std::all_of(places.begin(), places.end(), [&](const Position& place) {
                return grid.IsInSight(node, place);
            }))
        {
            return places;
        }
    }
    WarnOnce("array in solid",
             Concat("the array at (",
                    node.x,
                    ", ",
                    node.y,
                    ", ",
                    node.z,
                    ") reaches into a solid or past the bounds at frequency scale ",
                    layout.scale,
                    "; move or turn it"));
    std::vector<Position> places = choices[0];
    for (Position& place : places)
    {
        place = grid.FindNearestAir(layout.region.Clamp(place));
    }
    return places;
}

Eigen::RowVectorXd
MeasureDistances(const std::vector<Position>& from, const std::vector<Position>& to)
{
    Eigen::RowVectorXd distances(from.size() * to.size());
    Index channel = 0;
    for (const Position& reader : to)
    {
        for (const Position& source : from)
        {
            distances[channel++] = source.GetDistance(reader);
        }
    }
    return distances;
}

/// @param peer if given, each element is the dipole that has its field towards there
PlacedSources
MakeSources(const VolumeGrid& grid,
            const End& end,
            const Position& place,
            std::vector<Position> elements,
            const std::optional<Position>& peer)
{
    PlacedSources placed{0, std::move(elements), {}};
    std::vector<double> marks{place.x, place.y, place.z, end.GetAntennaId()};
    for (size_t i = 0; i < placed.places.size(); ++i)
    {
        const SpacePattern& pattern = end.GetSpacePattern(i);
        if (!peer || pattern.GetRadius() == 0)
        {
            placed.sources.push_back(MakePatternTaps(grid, placed.places[i], pattern));
            continue;
        }
        Dipole dipole{{}, Dipole::Moments::Zero()};
        dipole.moments.head<3>() = pattern.Radiate(FindDirection(*peer - place));
        placed.sources.push_back(MakeDipoleTaps(grid, placed.places[i], {dipole}));
        marks.insert(marks.end(), {peer->x, peer->y, peer->z});
    }
    placed.id = MakeId(marks);
    return placed;
}

} // namespace

PlacedSources
VolumeLink::Place(const VolumeGrid& grid, const End& end)
{
    const Position place = grid.FindNearestAir(end.position);
    return MakeSources(grid, end, place, PlaceElements(grid, end, place), std::nullopt);
}

Complex
VolumeLink::FindDirect(const SpacePattern& from, const SpacePattern& to, const Position& line)
{
    const Position direction = FindDirection(line);
    return from.Radiate(direction).cwiseProduct(to.Radiate(direction * -1)).sum();
}

VolumeLink::VolumeLink(VolumeSolver& solver, VolumeFields& fields, const End& a, const End& b)
    : m_solver(solver),
      m_fields(fields),
      m_aMoves(a.isMoving),
      m_bMoves(b.isMoving)
{
    const size_t senders = a.CountElements();
    const auto findDirect = [&](Index channel) {
        return FindDirect(a.GetSpacePattern(channel % senders),
                          b.GetSpacePattern(channel / senders),
                          b.position - a.position);
    };
    m_unsolved.setZero(static_cast<Index>(senders * b.CountElements()));
    const auto ends = solver.MoveInside(a.position, b.position);
    if (!ends)
    {
        m_unsolved = Eigen::RowVectorXcd::NullaryExpr(m_unsolved.size(), findDirect);
        return;
    }
    const VolumeGrid& grid = solver.GetGrid();
    const VolumeLayout& layout = grid.GetLayout();
    const auto& [from, to] = *ends;
    std::vector<Position> ofA = PlaceElements(grid, a, from);
    std::vector<Position> ofB = PlaceElements(grid, b, to);
    m_distances = MeasureDistances(ofA, ofB);
    const double spread = (a.GetSpacePattern(0).GetRadius() + b.GetSpacePattern(0).GetRadius()) *
                          layout.GetWavelength();
    const bool overlap = m_distances.minCoeff() < spread + NEAREST * layout.cellSize;
    m_a = MakeSources(grid, a, from, std::move(ofA), overlap ? std::optional(to) : std::nullopt);
    m_b = MakeSources(grid, b, to, std::move(ofB), overlap ? std::optional(from) : std::nullopt);
    m_ownShares.resizeLike(m_unsolved);
    for (Index channel = 0; channel < m_unsolved.size(); ++channel)
    {
        const size_t i = channel % senders;
        const size_t j = channel / senders;
        m_ownShares[channel] = FindOwnShare(grid, m_a.sources[i], m_b.sources[j]);
        // The taps blur the field's rise towards its source, so the excess sinks to 0 there.
        const double missing = 1 - m_distances[channel] / (NEAREST * layout.cellSize);
        if (missing > 0 && grid.IsInSight(m_a.places[i], m_b.places[j]))
        {
            m_unsolved[channel] = missing * missing * findDirect(channel);
        }
    }
}

Eigen::RowVectorXcd
VolumeLink::InvertFreeFields(double offset) const
{
    return m_distances.unaryExpr(
        [&](double distance) { return m_solver.InvertFreeField(distance, offset); });
}

Eigen::RowVectorXcd
VolumeLink::GetRest(double offset)
{
    if (m_a.sources.empty() || m_ownShares.isZero(0))
    {
        return m_unsolved;
    }
    return m_unsolved - InvertFreeFields(offset).cwiseProduct(m_ownShares);
}

Eigen::MatrixXcd
VolumeLink::Sample(const std::vector<double>& offsets, const Band& /* band */)
{
    Eigen::MatrixXcd samples(offsets.size(), m_unsolved.size());
    for (Eigen::Index i = 0; i < samples.rows(); ++i)
    {
        samples.row(i) = SampleAt(offsets[i]);
    }
    return samples;
}

Eigen::RowVectorXcd
VolumeLink::SampleAt(double offset)
{
    if (m_a.sources.empty())
    {
        return m_unsolved;
    }
    Eigen::MatrixXcd fields;
    if (m_aMoves == m_bMoves)
    {
        fields = m_fields.Between(m_a, m_b, offset);
    }
    else if (m_bMoves)
    {
        fields = m_fields.ToMoving(m_a, m_b, offset);
    }
    else
    {
        fields = m_fields.ToMoving(m_b, m_a, offset).transpose();
    }
    return GetRest(offset) + InvertFreeFields(offset).cwiseProduct(fields.reshaped().transpose()) /
                                 m_solver.GetGrid().GetDelay(offset);
}

std::vector<LinkTerm>
VolumeLink::GetTerms()
{
    if (m_a.sources.empty())
    {
        return {};
    }
    return {{m_a.sources, m_b.sources, [this](double offset) -> Eigen::RowVectorXcd {
                 return InvertFreeFields(offset) / m_solver.GetGrid().GetDelay(offset);
             }}};
}

Pencil
VolumeLink::GetPencil(double centre)
{
    m_nearParts[centre] = m_fields.FindNearPart(m_a, m_b, centre).reshaped();
    return m_solver.GetPencil(centre);
}

Eigen::RowVectorXcd
VolumeLink::Assemble(double offset, const std::vector<Eigen::RowVectorXcd>& readings)
{
    // That part is small, and has only short delays.
    const auto nearest =
        std::min_element(m_nearParts.begin(), m_nearParts.end(), [&](const auto& a, const auto& b) {
            return std::abs(a.first - offset) < std::abs(b.first - offset);
        });
    Eigen::RowVectorXcd row = Link::Assemble(offset, readings);
    if (nearest != m_nearParts.end())
    {
        row += InvertFreeFields(offset).cwiseProduct(nearest->second) /
               m_solver.GetGrid().GetDelay(offset);
    }
    return row;
}

} // namespace mrfdpf
