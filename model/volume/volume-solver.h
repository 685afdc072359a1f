#ifndef MR_FDPF_VOLUME_VOLUME_SOLVER_H
#define MR_FDPF_VOLUME_VOLUME_SOLVER_H

#include "base/lru-cache.h"
#include "engine/link.h"
#include "store/tree-series.h"
#include "volume/grid/volume-grid.h"
#include "volume/volume-sizing.h"

namespace mrfdpf
{

/// Antennas as sources in a volume.
struct PlacedSources
{
    double id{0}; ///< Equal for equal sources
    std::vector<Position> places;
    std::vector<Source> sources;
};

/// One scene on one grid in space, with its trees and the passes through them.
class VolumeSolver
{
  public:
    using SharedEmission = std::shared_ptr<const Emission>;

    /// Refuses a scene over the memory limit before its cells or trees are allocated.
    VolumeSolver(const Scene& scene, double frequency, const Settings& settings);

    const VolumeGrid& GetGrid() const
    {
        return m_grid;
    }

    const VolumeLayout& GetLayout() const
    {
        return m_grid.GetLayout();
    }

    const VolumeSizing& GetSizing() const
    {
        return m_sizing;
    }

    const CostEstimate& GetCost() const
    {
        return m_trees.GetCost();
    }

    TreeSeries& GetTrees()
    {
        return m_trees;
    }

    /**
     * Ends outside the region move along the link to where it enters, and ends in a solid to the
     * nearest air. @return nothing if the link passes the region by
     */
    std::optional<std::pair<Position, Position>> MoveInside(const Position& a,
                                                            const Position& b) const;

    /// @param make gives the sources of this id, and is called only if their upward pass is not
    /// kept
    SharedEmission GetEmission(double id,
                               double offset,
                               const std::function<std::vector<Source>()>& make);

    /// @return a link's excess for each unit of the field between two places, without the delay
    Complex InvertFreeField(double distance, double offset) const;

    Pencil GetPencil(double centre);

    const Settings& GetSettings() const
    {
        return m_settings;
    }

    bool HasFewModes() const
    {
        return m_shape->HasFunnels();
    }

  private:
    Settings m_settings;
    VolumeSizing m_sizing;
    VolumeGrid m_grid;
    std::shared_ptr<const TreeShape> m_shape;
    TreeSeries m_trees;
    LruCache<NumberKey<2>, SharedEmission> m_emissions{0};
};

} // namespace mrfdpf

#endif
