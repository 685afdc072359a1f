#include "volume/volume-samples.h"

#include <numeric>

namespace mrfdpf
{

namespace
{

/// In halves of the spacing. The first two, and the first four, are evenly spread too.
constexpr std::array<Index3, 8> SHIFTS{
    {{0, 0, 0}, {1, 1, 1}, {1, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 0}, {0, 1, 1}, {1, 0, 0}}};

/// The lattices' axes, at right angles. They are slanted, so that no wall has a row of samples
/// along it.
constexpr std::array<Position, 3> AXES{{{9.0 / 11, 6.0 / 11, 2.0 / 11},
                                        {-6.0 / 11, 7.0 / 11, 6.0 / 11},
                                        {2.0 / 11, -6.0 / 11, 9.0 / 11}}};

} // namespace

VolumeSamples::VolumeSamples(const VolumeGrid& grid, const MemoryBudget& budget)
    : m_grid(grid),
      m_spacing(SPACING * grid.GetLayout().GetWavelength()),
      m_footprints(budget.ForResults() / 4)
{
}

void
VolumeSamples::Weigh(const Position& place, int lattice, Footprint& footprint) const
{
    const Cuboid& region = m_grid.GetLayout().region;
    const double radius = m_grid.GetLayout().GetWavelength();
    Position origin = region.low;
    Box around;
    for (const int axis : {0, 1, 2})
    {
        origin = origin + AXES[axis] * (0.5 * SHIFTS.at(lattice)[axis] * m_spacing);
    }
    for (const int axis : {0, 1, 2})
    {
        const Position apart = place - origin;
        const double own = apart.x * AXES[axis].x + apart.y * AXES[axis].y + apart.z * AXES[axis].z;
        const auto findTile = [&](double along) {
            return static_cast<int>(std::floor(along / (SIDE * m_spacing)));
        };
        around.origin[axis] = findTile(own - radius);
        around.size[axis] = findTile(own + radius) + 1 - around.origin[axis];
    }
    const std::vector<Position> viewpoints = m_grid.ListViewpoints(place);
    const Box strata{{0, 0, 0}, {SIDE, SIDE, SIDE}};
    around.ForEachCell([&](const Index3& at) {
        Tile tile;
        strata.ForEachCell([&](const Index3& stratum) {
            Position sample = origin;
            for (const int axis : {0, 1, 2})
            {
                sample = sample + AXES[axis] * ((SIDE * at[axis] + stratum[axis]) * m_spacing);
            }
            if (!region.Contains(sample) || !m_grid.IsAir(m_grid.FindCell(sample)))
            {
                return;
            }
            tile.places[strata.IndexOf(stratum)] = sample;
            const double closeness = 1 - std::pow(sample.GetDistance(place) / radius, 2);
            if (closeness > 0 && m_grid.IsInSightOfAny(viewpoints, sample))
            {
                tile.weights[strata.IndexOf(stratum)] = static_cast<float>(closeness);
            }
        });
        if (tile.weights != Tile().weights)
        {
            tile.id = MakeId({1.0 * at[0], 1.0 * at[1], 1.0 * at[2], 1.0 * lattice, SAMPLES});
            footprint.push_back(tile);
        }
    });
}

VolumeSamples::Footprint
VolumeSamples::Find(const Position& place)
{
    const NumberKey<3> key{place.x, place.y, place.z};
    if (const Footprint* known = m_footprints.Find(key))
    {
        return *known;
    }
    // What one lattice weighs in the open. Walls cut the weights off sharply, which takes more.
    constexpr double OPEN = 8 * PI / 15 / (SPACING * SPACING * SPACING);
    double enough = OPEN;
    Footprint footprint;
    double sum = 0;
    for (int lattice = 0; lattice < static_cast<int>(SHIFTS.size()) && sum < enough; ++lattice)
    {
        const auto first = static_cast<std::ptrdiff_t>(footprint.size());
        Weigh(place, lattice, footprint);
        const double added = std::accumulate(
            footprint.begin() + first,
            footprint.end(),
            0.0,
            [](double before, const Tile& tile) {
                return std::accumulate(tile.weights.begin(), tile.weights.end(), before);
            });
        if (lattice == 0)
        {
            enough = 0.85 * OPEN + std::max(0.0, OPEN - added);
        }
        // The last lattice fades in, so that the mean has no step.
        const auto share = static_cast<float>(added > enough - sum ? (enough - sum) / added : 1);
        std::for_each(footprint.begin() + first, footprint.end(), [&](Tile& tile) {
            for (float& weight : tile.weights)
            {
                weight *= share;
            }
        });
        sum += added;
    }
    if (footprint.empty())
    {
        footprint.push_back({MakeId({place.x, place.y, place.z, 1}), {place}, {1}});
    }
    return m_footprints.Insert(key, footprint, footprint.size() * sizeof(Tile));
}

} // namespace mrfdpf
