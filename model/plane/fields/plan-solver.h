#ifndef MR_FDPF_PLANE_FIELDS_PLAN_SOLVER_H
#define MR_FDPF_PLANE_FIELDS_PLAN_SOLVER_H

#include "base/memory-budget.h"
#include "engine/link.h"
#include "plane/fields/plan-sizing.h"
#include "plane/grid/stencil.h"
#include "store/tree-series.h"

namespace mrfdpf
{

using SharedEmission = std::shared_ptr<const Emission>;

/// One floor plan on one grid, with its trees.
class PlanSolver
{
  public:
    /// Two points in air on the grid, which stand for a share of a link.
    struct AirPath
    {
        Point a;
        Point b;
        double weight{1};
    };

    /**
     * Refuses a scene over the memory limit before its cells or trees are allocated.
     * @param base of the same layout, with doors in other states. It must outlive this one
     */
    PlanSolver(const Scene& scene,
               double frequency,
               const Settings& settings,
               PlanSolver* base = nullptr);

    const PlanGrid& GetGrid() const
    {
        return m_grid;
    }

    const GridLayout& GetLayout() const
    {
        return m_grid.GetLayout();
    }

    const StencilMaker& GetStencils() const
    {
        return m_stencils;
    }

    const TreeShape& GetShape() const
    {
        return *m_shape;
    }

    const Settings& GetSettings() const
    {
        return m_settings;
    }

    const MemoryBudget& GetBudget() const
    {
        return m_budget;
    }

    const PlanSizing& GetSizing() const
    {
        return m_sizing;
    }

    const CostEstimate& GetCost() const
    {
        return m_trees->GetCost();
    }

    TreeSeries& GetTrees()
    {
        return *m_trees;
    }

    /// @return how many nodes to size caches for
    size_t CountNodes() const
    {
        return m_nodes;
    }

    void SetNodeCount(size_t count)
    {
        m_nodes = std::max(FEWEST_NODES, count);
    }

    /// Calls body(i) for i in [0, count), on the solver's threads.
    void RunEach(size_t count, const std::function<void(size_t)>& body) const;

    const FreeField& GetFreeField(double offset);

    /// Its tree keeps all ports, whatever the others do.
    Pencil GetPencil(double centre);

    /**
     * Ends outside the grid move along the link to where it enters, and ends in a wall move to its
     * faces. @return paths whose weights sum to 1, or none if the link passes the grid by
     */
    std::vector<AirPath> FindAirPaths(const Point& a, const Point& b) const;

  private:
    static constexpr size_t FEWEST_NODES = 8; ///< Mobility models without a node go uncounted

    /// Refuses a shape that is over the memory limit.
    std::unique_ptr<TreeSeries> MakeSeries(const std::shared_ptr<const TreeShape>& shape) const;

    Settings m_settings;
    PlanSizing m_sizing;
    PlanGrid m_grid;
    std::shared_ptr<const PanelRule> m_modes;
    std::shared_ptr<const TreeShape> m_shape;
    StencilMaker m_stencils;
    MemoryBudget m_budget;
    std::unique_ptr<TreeSeries> m_trees;
    std::unique_ptr<TreeSeries> m_fullTrees;
    size_t m_nodes{FEWEST_NODES};
    std::map<double, FreeField> m_freeFields;
    mutable bool m_warnedOfOutside;
};

} // namespace mrfdpf

#endif
