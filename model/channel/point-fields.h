#ifndef MR_FDPF_CHANNEL_POINT_FIELDS_H
#define MR_FDPF_CHANNEL_POINT_FIELDS_H

#include "channel/floor-solver.h"
#include "channel/lru-cache.h"
#include "channel/placed-antenna.h"

#include <set>

namespace mrfdpf
{

/**
 * The fields between two antennas' radiators, with the first one's in rows, by the route that
 * reuses most: a fixed end keeps its upward pass, and a moving end borrows those of the cells
 * around it. The routes agree to rounding.
 */
class PointFields
{
  public:
    explicit PointFields(FloorSolver& solver);

    std::shared_ptr<const PlacedAntenna> Place(const Point& point,
                                               const Antenna* antenna = nullptr,
                                               bool withPattern = true);

    Eigen::MatrixXcd BetweenFixed(const PlacedAntenna& a, const PlacedAntenna& b, double offset);

    /// Descends once into each patch that the moving end visits.
    Eigen::MatrixXcd FixedToMoving(const PlacedAntenna& fixed,
                                   const PlacedAntenna& moving,
                                   double offset);

    /// Couples small tiles of cells, which serve until an end leaves them. For single radiators.
    Eigen::MatrixXcd BetweenMoving(const PlacedAntenna& a, const PlacedAntenna& b, double offset);

    /// Has each tree serve these fixed points at once, so that none is built twice for them.
    void Expect(const std::set<Point>& points);

  private:
    using SharedEmission = std::shared_ptr<const Emission>;

    SharedEmission GetEmission(const PlacedAntenna& antenna, double offset);
    SharedEmission Emit(const Tree& tree, const PlacedAntenna& antenna, double offset);
    const Eigen::MatrixXcd& GetPatch(const PlacedAntenna& fixed, const Box& patch, double offset);
    SharedEmission GetTileEmission(const Box& tile, double offset);
    const Eigen::MatrixXcd& GetTilePair(const Box& a, const Box& b, double offset);
    size_t CountNodes() const;

    /// Caches a value, in room for `perTree` like it at each tree, so that walks leave no trail.
    template <typename Cache, typename Key, typename Value>
    Value& Keep(Cache& cache, const Key& key, Value value, size_t bytes, size_t perTree);

    FloorSolver& m_solver;
    std::set<Point> m_expected;
    LruCache<NumberKey<3>, std::shared_ptr<const PlacedAntenna>> m_placed;
    LruCache<NumberKey<4>, SharedEmission> m_emissions;
    LruCache<NumberKey<6>, Eigen::MatrixXcd> m_patches;
    LruCache<NumberKey<3>, SharedEmission> m_tiles;
    LruCache<NumberKey<5>, Eigen::MatrixXcd> m_tilePairs;
};

} // namespace mrfdpf

#endif
