#ifndef MR_FDPF_PLANE_FOOTPRINT_H
#define MR_FDPF_PLANE_FOOTPRINT_H

#include "base/lru-cache.h"
#include "engine/pattern.h"
#include "plane/grid/stencil.h"

namespace mrfdpf
{

/// A square of sample points that are solved together, or one lone cell where none is in sight.
struct SampleTile
{
    static constexpr int SIDE = 4;
    static constexpr int SAMPLES = SIDE * SIDE;

    int x{0};
    int y{0};
    bool isLoneCell{false};
    const Pattern* pattern{nullptr}; ///< That the samples radiate with; null is isotropic

    /// @return a number that orders the tiles and tells their places apart
    double GetId() const
    {
        return (y * 0x1p24 + x) * 2 + (isLoneCell ? 1 : 0);
    }

    NumberKey<2> GetKey() const
    {
        return {GetId(), pattern ? pattern->GetId() : 0};
    }
};

/// The sample points that a local mean averages over. The weights sum to 1.
struct Footprint
{
    using Weights = Eigen::Matrix<float, SampleTile::SAMPLES, 1>;

    struct Part
    {
        SampleTile tile;
        Weights weights;
    };

    std::vector<Part> parts;

    void Add(const SampleTile& tile, const Weights& weights);

    /// Lowers all weights until so many are left, which keeps them continuous. Their sum is then
    /// under 1.
    void KeepHeaviest(size_t count);
};

/**
 * Sample points lie on a fixed, jittered lattice, so that nearby antennas share them. A footprint
 * takes those in sight within about 0.4 m, or a wavelength if that is longer, and changes
 * continuously with the antenna's place.
 */
class FootprintMaker
{
  public:
    FootprintMaker(const PlanGrid& grid, const StencilMaker& stencils, double cacheBytes);

    /// @param point in air
    Footprint Make(const Point& point);

    /// @return the tile's samples; one that falls in a wall has no taps
    std::vector<Stencil> MakeStencils(const SampleTile& tile) const;

    /// @return one of them
    Stencil MakeStencil(const SampleTile& tile, int index) const;

    /// @return the tiles that meet an area of the grid
    std::vector<SampleTile> ListTiles(const Rectangle& area) const;

    /// @return how far a footprint reaches, in metres
    double GetRadius() const
    {
        return 2 * m_spacing * m_grid.GetLayout().cellSize;
    }

  private:
    std::optional<Index3> FindSample(int x, int y) const;
    const Footprint& GetForCell(const Index3& cell);

    const PlanGrid& m_grid;
    const StencilMaker& m_stencils;
    int m_spacing; ///< Between samples, in cells
    LruCache<NumberKey<2>, Footprint> m_cells;
};

} // namespace mrfdpf

#endif
