#include "volume/volume-mean.h"

#include "volume/grid/dipole-stencil.h"
#include "volume/volume-link.h"

namespace mrfdpf
{

VolumeMean::VolumeMean(VolumeSolver& solver, VolumeFields& fields)
    : m_solver(solver),
      m_fields(fields),
      m_samples(solver.GetGrid(), {solver.GetSettings().memoryLimit}),
      m_pairs(4 * MemoryBudget{solver.GetSettings().memoryLimit}.ForResults())
{
}

double
VolumeMean::Antennas::GetId() const
{
    return MakeId({tile.id, pattern.GetId()});
}

void
VolumeMean::Sums::Add(const Pair& pair, double weight)
{
    if (pair.distance > 0)
    {
        Add({1,
             pair.distance * pair.distance,
             std::norm(Complex(pair.excess)),
             std::norm(Complex(pair.direct)),
             Complex(pair.excess) * std::conj(Complex(pair.direct))},
            weight);
    }
}

void
VolumeMean::Sums::Add(const Sums& other, double weight)
{
    weights += weight * other.weights;
    squares += weight * other.squares;
    power += weight * other.power;
    directPower += weight * other.directPower;
    along += weight * other.along;
}

VolumeSolver::SharedEmission
VolumeMean::Emit(const Antennas& antennas)
{
    return m_solver.GetEmission(antennas.GetId(), 0, [&] {
        std::vector<Source> sources;
        for (const std::optional<Position>& place : antennas.tile.places)
        {
            sources.push_back(place ? MakePatternTaps(m_solver.GetGrid(), *place, antennas.pattern)
                                    : Source());
        }
        return sources;
    });
}

const VolumeMean::Pairs&
VolumeMean::GetPairs(const Antennas& a, const Antennas& b)
{
    const NumberKey<2> key{a.GetId(), b.GetId()};
    if (const Pairs* known = m_pairs.Find(key))
    {
        return *known;
    }
    const VolumeSolver::SharedEmission source = Emit(a);
    const Eigen::MatrixXcd fields = source->Couple(*Emit(b)) / m_solver.GetGrid().GetDelay(0);
    // Taps that share cells would read each other's drive.
    constexpr double CELLS_APART = 3.5;
    const VolumeLayout& layout = m_solver.GetLayout();
    const double nearest = CELLS_APART * layout.cellSize +
                           (a.pattern.GetRadius() + b.pattern.GetRadius()) * layout.GetWavelength();
    Pairs pairs;
    for (int i = 0; i < SAMPLES; ++i)
    {
        for (int j = 0; j < SAMPLES; ++j)
        {
            const std::optional<Position>& from = a.tile.places[i];
            const std::optional<Position>& to = b.tile.places[j];
            if (from && to &&
                (from->GetDistance(*to) >= nearest || !m_solver.GetGrid().IsInSight(*from, *to)))
            {
                const double distance = from->GetDistance(*to);
                pairs[i][j] = {
                    std::complex<float>(fields(i, j) * m_solver.InvertFreeField(distance, 0)),
                    std::complex<float>(VolumeLink::FindDirect(a.pattern, b.pattern, *to - *from)),
                    static_cast<float>(distance)};
            }
        }
    }
    return m_pairs.Insert(key, pairs);
}

std::array<VolumeMean::Sums, VolumeMean::SAMPLES>
VolumeMean::Hear(const Position& source, const SpacePattern& pattern, const Antennas& readers)
{
    std::array<Sums, SAMPLES> sums;
    for (const Tile& tile : m_samples.Find(source))
    {
        const Antennas senders{tile, pattern};
        const bool isOrdered = senders.GetId() <= readers.GetId();
        const Pairs& pairs = isOrdered ? GetPairs(senders, readers) : GetPairs(readers, senders);
        for (int i = 0; i < SAMPLES; ++i)
        {
            for (int j = 0; j < SAMPLES && tile.weights[i] > 0; ++j)
            {
                sums[j].Add(isOrdered ? pairs[i][j] : pairs[j][i], tile.weights[i]);
            }
        }
    }
    return sums;
}

double
VolumeMean::FindExcess(const End& a, const End& b, Heard& heard)
{
    const double direct = std::norm(VolumeLink::FindDirect(a.GetSpacePattern(0),
                                                           b.GetSpacePattern(0),
                                                           b.position - a.position));
    const auto ends = m_solver.MoveInside(a.position, b.position);
    if (!ends)
    {
        return direct;
    }
    if (!m_solver.GetLayout().region.Contains(a.position))
    {
        heard.clear();
    }
    Sums sums;
    for (const Tile& tile : m_samples.Find(ends->second))
    {
        const auto [entry, isNew] = heard.try_emplace(tile.id);
        if (isNew)
        {
            entry->second = Hear(ends->first, a.GetSpacePattern(0), {tile, b.GetSpacePattern(0)});
        }
        for (int i = 0; i < SAMPLES; ++i)
        {
            sums.Add(entry->second[i], tile.weights[i]);
        }
    }
    if (sums.weights == 0)
    {
        // A box too small to average in
        return std::norm(VolumeLink(m_solver, m_fields, a, b).Sample({0}, {})(0));
    }
    constexpr double CROSSED = 1e-6; // Crossed antennas have no direct path to measure by
    const double directShare =
        std::norm(sums.along) / std::pow(sums.directPower + CROSSED * sums.weights, 2);
    const double echoes = std::max(0.0, sums.power - directShare * sums.directPower);
    // Echoes do not fall with the ends' distance, so their excess rises with it.
    return directShare * direct +
           echoes * std::pow(ends->first.GetDistance(ends->second), 2) / sums.squares;
}

double
VolumeMean::GetExcess(const End& a, const End& b)
{
    Heard heard;
    return FindExcess(a, b, heard);
}

std::vector<double>
VolumeMean::Map(const Position& from, const std::vector<Position>& to)
{
    Heard heard;
    std::vector<double> excess(to.size());
    std::transform(to.begin(), to.end(), excess.begin(), [&](const Position& place) {
        return FindExcess(from, place, heard);
    });
    return excess;
}

} // namespace mrfdpf
