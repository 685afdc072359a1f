#ifndef MR_FDPF_VOLUME_VOLUME_MEAN_H
#define MR_FDPF_VOLUME_VOLUME_MEAN_H

#include "volume/volume-fields.h"
#include "volume/volume-samples.h"

namespace mrfdpf
{

/**
 * The power gain over free space, averaged over the air in sight within a wavelength of each end.
 * The share that follows the direct path is given the link's own direction, so no pattern is
 * blurred.
 */
class VolumeMean
{
  public:
    VolumeMean(VolumeSolver& solver, VolumeFields& fields);

    /// Each end counts as its first element.
    double GetExcess(const End& a, const End& b);

    std::vector<double> Map(const Position& from, const std::vector<Position>& to);

  private:
    using Tile = VolumeSamples::Tile;
    static constexpr int SAMPLES = VolumeSamples::SAMPLES;

    /// A tile, with an antenna at each sample.
    struct Antennas
    {
        const Tile& tile;
        const SpacePattern& pattern;

        double GetId() const;
    };

    /// Between two samples. The distance is 0 where they are missing, or too near to solve.
    struct Pair
    {
        std::complex<float> excess;
        std::complex<float> direct;
        float distance{0};
    };

    /// Weighted sums over pairs.
    struct Sums
    {
        void Add(const Pair& pair, double weight);
        void Add(const Sums& other, double weight);

        double weights{0};
        double squares{0};
        double power{0};
        double directPower{0};
        Complex along;
    };

    using Pairs = std::array<std::array<Pair, SAMPLES>, SAMPLES>;

    /// For each of a reader's tiles, each sample's sums over one source's footprint.
    using Heard = std::unordered_map<double, std::array<Sums, SAMPLES>>;

    VolumeSolver::SharedEmission Emit(const Antennas& antennas);
    const Pairs& GetPairs(const Antennas& a, const Antennas& b);
    std::array<Sums, SAMPLES> Hear(const Position& source,
                                   const SpacePattern& pattern,
                                   const Antennas& readers);

    /// @param heard holds what earlier links from the same `a` have found, if that is in the region
    double FindExcess(const End& a, const End& b, Heard& heard);

    VolumeSolver& m_solver;
    VolumeFields& m_fields;
    VolumeSamples m_samples;
    LruCache<NumberKey<2>, Pairs> m_pairs;
};

} // namespace mrfdpf

#endif
