#ifndef MR_FDPF_PLANE_BLOCK_MAP_H
#define MR_FDPF_PLANE_BLOCK_MAP_H

#include "engine/engine.h"
#include "plane/fields/plan-solver.h"
#include "tree/block-modes.h"

namespace mrfdpf
{

/**
 * Statistics of the tree's blocks of about five wavelengths, from their inward flows alone. Walls
 * divide a block into zones, and a place's statistics take only the zones in full sight of its own.
 */
class BlockMap
{
  public:
    /// The field's moments over the air of one zone.
    struct Moments
    {
        Box box;                         ///< Of the block
        std::vector<Eigen::Index> cells; ///< In the box's order
        double power{0};
        double envelope{0};
        std::vector<double> modePowers{}; ///< Strongest mode first; none at a source
    };

    explicit BlockMap(PlanSolver& solver);

    /**
     * Only a block that holds part of the source is solved down to its cells.
     * @param withAllModes false leaves out the modes of blocks with several zones
     */
    std::vector<Moments> Solve(const Source& source, const Box& area, bool withAllModes = false);

    /// @return the statistics around each point
    std::vector<BlockField> Map(const Point& from, const std::vector<Point>& to);

  private:
    using Zones = std::map<Index3, std::vector<Moments>>; ///< By their block's origin

    /// @return a block's air, divided by the lines of the walls that enter it
    std::vector<Moments> ListZones(const Box& box) const;

    bool AreInSight(const Moments& a, const Moments& b) const;

    /// @return a zone, and those that count with it
    std::vector<const Moments*> Pool(const Moments& zone, const Zones& zones) const;

    /// @param source in cells
    BlockField Summarize(const std::vector<const Moments*>& pool, const Point& source) const;

    PlanSolver& m_solver;
    size_t m_mostCells;
};

} // namespace mrfdpf

#endif
