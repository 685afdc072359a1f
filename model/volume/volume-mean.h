#ifndef MR_FDPF_VOLUME_VOLUME_MEAN_H
#define MR_FDPF_VOLUME_VOLUME_MEAN_H

#include "volume/volume-solver.h"

namespace mrfdpf
{

/**
 * The power gain over free space, averaged over the air in sight within a wavelength of each end.
 *
 * The samples lie on a fixed, jittered lattice, so that nearby antennas share them. Their share
 * that follows the direct path is given the link's own direction, so no pattern is blurred.
 */
class VolumeMean
{
  public:
    VolumeMean(VolumeSolver& solver, const MemoryBudget& budget);

    /// Each end counts as its first element.
    double GetExcess(const End& a, const End& b);

  private:
    static constexpr int SIDE = 2;
    static constexpr int SAMPLES = SIDE * SIDE * SIDE;

    /// Samples that are solved together, and their weights for one antenna.
    struct Tile
    {
        double id{0};
        const SpacePattern* pattern{nullptr};
        std::array<std::optional<Position>, SAMPLES> places;
        std::array<float, SAMPLES> weights{};
    };

    /// Between two samples. The distance is 0 where they are missing, or too near to solve.
    struct Pair
    {
        std::complex<float> excess;
        std::complex<float> direct;
        float distance{0};
    };

    using Pairs = std::array<std::array<Pair, SAMPLES>, SAMPLES>;

    std::optional<Position> FindSample(const Index3& stratum);
    static double SumWeights(const std::vector<Tile>& tiles);
    std::vector<Tile> WeighSamples(const Position& place,
                                   double radius,
                                   const std::vector<Position>& viewpoints,
                                   const SpacePattern& pattern);
    std::vector<Tile> FindTiles(const Position& place, const SpacePattern& pattern);
    std::vector<Source> MakeSources(const Tile& tile) const;
    const Pairs& GetPairs(const Tile& a, const Tile& b);

    VolumeSolver& m_solver;
    double m_spacing; ///< Between samples, in metres
    LruCache<NumberKey<3>, std::optional<Position>> m_samples;
    LruCache<NumberKey<4>, std::vector<Tile>> m_footprints;
    LruCache<NumberKey<2>, Pairs> m_pairs;
};

} // namespace mrfdpf

#endif
