#include "volume/volume-mean.h"

#include "volume/grid/dipole-stencil.h"
#include "volume/volume-link.h"

#include <numeric>

namespace mrfdpf
{

VolumeMean::VolumeMean(VolumeSolver& solver, const MemoryBudget& budget)
    : m_solver(solver),
      m_spacing(0.45 * solver.GetLayout().GetWavelength()),
      m_samples(budget.ForResults() / 4),
      m_footprints(budget.ForResults() / 16),
      m_pairs(4 * budget.ForResults())
{
}

std::optional<Position>
VolumeMean::FindSample(const Index3& stratum)
{
    const NumberKey<3> key{1.0 * stratum[0], 1.0 * stratum[1], 1.0 * stratum[2]};
    return m_samples.FindOrMake(key, [&]() -> std::optional<Position> {
        // Jitter keeps the samples from falling in step with a standing wave.
        const size_t hash = NumberKeyHash()(Append(key, PI));
        const Cuboid& region = m_solver.GetLayout().region;
        Position place = region.low;
        for (const int axis : {0, 1, 2})
        {
            const auto jitter = static_cast<double>((hash >> (16 * axis + 8)) % 1024) / 1024;
            place[axis] += (key[axis] + 0.15 + 0.7 * jitter) * m_spacing;
        }
        const VolumeGrid& grid = m_solver.GetGrid();
        return region.Contains(place) && grid.IsAir(grid.FindCell(place)) ? std::optional(place)
                                                                          : std::nullopt;
    });
}

std::vector<VolumeMean::Tile>
VolumeMean::WeighSamples(const Position& place,
                         double radius,
                         const std::vector<Position>& viewpoints,
                         const SpacePattern& pattern)
{
    const Position inRegion = place - m_solver.GetLayout().region.low;
    Box around;
    for (const int axis : {0, 1, 2})
    {
        around.origin[axis] =
            static_cast<int>(std::max(0.0, inRegion[axis] - radius) / (SIDE * m_spacing));
        around.size[axis] = static_cast<int>((inRegion[axis] + radius) / (SIDE * m_spacing)) + 1 -
                            around.origin[axis];
    }
    const auto isSeen = [&](const Position& sample) {
        return std::any_of(viewpoints.begin(), viewpoints.end(), [&](const Position& from) {
            return m_solver.GetGrid().IsInSight(from, sample);
        });
    };
    std::vector<Tile> tiles;
    around.ForEachCell([&](const Index3& at) {
        Tile tile;
        tile.pattern = &pattern;
        const Box strata{{SIDE * at[0], SIDE * at[1], SIDE * at[2]}, {SIDE, SIDE, SIDE}};
        strata.ForEachCell([&](const Index3& stratum) {
            const std::optional<Position> sample = tile.places[strata.IndexOf(stratum)] =
                FindSample(stratum);
            const double closeness =
                sample ? 1 - std::pow(sample->GetDistance(place) / radius, 2) : 0;
            if (sample && closeness > 0 && isSeen(*sample))
            {
                tile.weights[strata.IndexOf(stratum)] = static_cast<float>(closeness);
            }
        });
        if (tile.weights != Tile().weights)
        {
            tile.id = MakeId({1.0 * at[0], 1.0 * at[1], 1.0 * at[2], pattern.GetId(), SAMPLES});
            tiles.push_back(tile);
        }
    });
    return tiles;
}

double
VolumeMean::SumWeights(const std::vector<Tile>& tiles)
{
    double sum = 0;
    for (const Tile& tile : tiles)
    {
        sum = std::accumulate(tile.weights.begin(), tile.weights.end(), sum);
    }
    return sum;
}

std::vector<VolumeMean::Tile>
VolumeMean::FindTiles(const Position& place, const SpacePattern& pattern)
{
    const NumberKey<4> key{place.x, place.y, place.z, pattern.GetId()};
    std::vector<Tile> tiles;
    if (const std::vector<Tile>* known = m_footprints.Find(key))
    {
        tiles = *known;
        std::for_each(tiles.begin(), tiles.end(), [&](Tile& tile) { tile.pattern = &pattern; });
        return tiles;
    }
    const double wavelength = m_solver.GetLayout().GetWavelength();
    tiles = WeighSamples(place, wavelength, {place}, pattern);
    // Open air gives a weight of 18, and a flat wall 9. A corner's few could all lie in nulls.
    constexpr double LEAST_WEIGHT = 8;
    constexpr double WIDEST = 1.7;
    if (SumWeights(tiles) < LEAST_WEIGHT)
    {
        // A niche in a slanted wall's staircase hides a room that the true wall leaves in sight.
        constexpr int CELLS_OUT_OF_NICHE = 2;
        const std::vector<Position> viewpoints =
            m_solver.GetGrid().WalkThroughAir(place, CELLS_OUT_OF_NICHE);
        for (double radius = 1; radius < WIDEST && SumWeights(tiles) < LEAST_WEIGHT; radius *= 1.1)
        {
            tiles = WeighSamples(place, radius * wavelength, viewpoints, pattern);
        }
    }
    if (tiles.empty())
    {
        tiles.push_back(
            {MakeId({place.x, place.y, place.z, pattern.GetId(), 1}), &pattern, {place}, {1}});
    }
    return m_footprints.Insert(key, tiles, tiles.size() * sizeof(Tile));
}

std::vector<Source>
VolumeMean::MakeSources(const Tile& tile) const
{
    std::vector<Source> sources;
    for (const std::optional<Position>& place : tile.places)
    {
        sources.push_back(place ? MakePatternTaps(m_solver.GetGrid(), *place, *tile.pattern)
                                : Source());
    }
    return sources;
}

const VolumeMean::Pairs&
VolumeMean::GetPairs(const Tile& a, const Tile& b)
{
    if (const Pairs* known = m_pairs.Find({a.id, b.id}))
    {
        return *known;
    }
    const auto emit = [&](const Tile& tile) {
        return m_solver.GetEmission(tile.id, 0, [&] { return MakeSources(tile); });
    };
    const VolumeSolver::SharedEmission source = emit(a);
    const Eigen::MatrixXcd fields = source->Couple(*emit(b)) / m_solver.GetGrid().GetDelay(0);
    // Taps that share cells would read each other's drive.
    constexpr double CELLS_APART = 3.5;
    const VolumeLayout& layout = m_solver.GetLayout();
    const double nearest =
        CELLS_APART * layout.cellSize +
        (a.pattern->GetRadius() + b.pattern->GetRadius()) * layout.GetWavelength();
    Pairs pairs;
    for (int i = 0; i < SAMPLES; ++i)
    {
        for (int j = 0; j < SAMPLES; ++j)
        {
            const std::optional<Position>& from = a.places[i];
            const std::optional<Position>& to = b.places[j];
            if (from && to &&
                (from->GetDistance(*to) >= nearest || !m_solver.GetGrid().IsInSight(*from, *to)))
            {
                const double distance = from->GetDistance(*to);
                pairs[i][j] = {
                    std::complex<float>(fields(i, j) * m_solver.InvertFreeField(distance, 0)),
                    std::complex<float>(
                        VolumeLink::FindDirect(*a.pattern, *b.pattern, *to - *from)),
                    static_cast<float>(distance)};
            }
        }
    }
    return m_pairs.Insert({a.id, b.id}, pairs);
}

double
VolumeMean::GetExcess(const End& a, const End& b)
{
    const double direct = std::norm(VolumeLink::FindDirect(a.GetSpacePattern(0),
                                                           b.GetSpacePattern(0),
                                                           b.position - a.position));
    const auto ends = m_solver.MoveInside(a.position, b.position);
    if (!ends)
    {
        return direct;
    }
    double weights = 0;
    double squares = 0;
    double power = 0;
    double directPower = 0;
    Complex along;
    const std::vector<Tile> readers = FindTiles(ends->second, b.GetSpacePattern(0));
    for (const Tile& source : FindTiles(ends->first, a.GetSpacePattern(0)))
    {
        for (const Tile& reader : readers)
        {
            const bool isOrdered = source.id <= reader.id;
            const Tile& low = isOrdered ? source : reader;
            const Tile& high = isOrdered ? reader : source;
            const Pairs& pairs = GetPairs(low, high);
            for (int i = 0; i < SAMPLES; ++i)
            {
                for (int j = 0; j < SAMPLES && low.weights[i] > 0; ++j)
                {
                    const Pair& pair = pairs[i][j];
                    const double weight = pair.distance > 0 ? low.weights[i] * high.weights[j] : 0;
                    weights += weight;
                    squares += weight * pair.distance * pair.distance;
                    power += weight * std::norm(Complex(pair.excess));
                    directPower += weight * std::norm(Complex(pair.direct));
                    along += weight * Complex(pair.excess) * std::conj(Complex(pair.direct));
                }
            }
        }
    }
    if (weights == 0)
    {
        return std::norm(
            VolumeLink(m_solver, a, b).Sample({0}, {})(0)); // A box too small to average in
    }
    constexpr double CROSSED = 1e-6; // Crossed antennas have no direct path to measure by
    const double directShare = std::norm(along) / std::pow(directPower + CROSSED * weights, 2);
    const double echoes = std::max(0.0, power - directShare * directPower);
    // Echoes do not fall with the ends' distance, so their excess rises with it.
    return directShare * direct +
           echoes * std::pow(ends->first.GetDistance(ends->second), 2) / squares;
}

} // namespace mrfdpf
