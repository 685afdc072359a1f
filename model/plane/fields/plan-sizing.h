#ifndef MR_FDPF_PLANE_FIELDS_PLAN_SIZING_H
#define MR_FDPF_PLANE_FIELDS_PLAN_SIZING_H

#include "engine/sizing.h"
#include "plane/grid/plan-grid.h"

namespace mrfdpf
{

class PlanSizing : public Sizing
{
  public:
    PlanSizing(const Scene& scene, double frequency, const Settings& settings);

    /// Refuses a hopeless scene before its cells are allocated.
    PlanGrid DrawGrid(GridUse use = GridUse::SOLVING, const PlanGrid* like = nullptr) const;

    /// @return the shape of the grid's trees, with the modes that the settings ask for
    std::shared_ptr<const TreeShape> MakeShape(const PlanGrid& grid) const;

    GridSummary Summarize() const override;
    bool IsHopeless() const override;
    std::shared_ptr<const TreeShape> DrawShape() const override;

  private:
    CostEstimate EstimateRoughly() const override;
    std::string DescribeRefusal(const CostEstimate& cost) const override;

    GridLayout m_layout;
};

} // namespace mrfdpf

#endif
