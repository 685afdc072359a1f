#ifndef MR_FDPF_VOLUME_VOLUME_SAMPLES_H
#define MR_FDPF_VOLUME_VOLUME_SAMPLES_H

#include "base/lru-cache.h"
#include "engine/space-pattern.h"
#include "volume/grid/volume-grid.h"

namespace mrfdpf
{

/**
 * The places that a volume's local means are taken at.
 *
 * They lie on eight fixed lattices, each shifted into the gaps of those before, so that nearby
 * antennas share them. A footprint takes more of the lattices where less air is in sight.
 */
class VolumeSamples
{
  public:
    /// In wavelengths. Under a half, no standing wave falls in step with the samples.
    static constexpr double SPACING = 0.42;
    static constexpr int SIDE = 2;
    static constexpr int SAMPLES = SIDE * SIDE * SIDE;

    /// Samples that are solved together, and their weights for one place.
    struct Tile
    {
        double id{0};
        std::array<std::optional<Position>, SAMPLES> places;
        std::array<float, SAMPLES> weights{};
    };

    using Footprint = std::vector<Tile>;

    VolumeSamples(const VolumeGrid& grid, const MemoryBudget& budget);

    /// @param place in air @return the samples in its sight within a wavelength
    Footprint Find(const Position& place);

  private:
    /// Adds the tiles of one lattice.
    void Weigh(const Position& place, int lattice, Footprint& footprint) const;

    const VolumeGrid& m_grid;
    double m_spacing; ///< Within a lattice, in metres
    LruCache<NumberKey<3>, Footprint> m_footprints;
};

} // namespace mrfdpf

#endif
