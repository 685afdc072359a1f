#ifndef MR_FDPF_PLANE_GRID_ENCLOSURES_H
#define MR_FDPF_PLANE_GRID_ENCLOSURES_H

#include "plane/grid/plan-grid.h"

namespace mrfdpf
{

/// Tells where metal shuts waves in, so that they cross each cut many times before they fade.
class Enclosures
{
  public:
    explicit Enclosures(const PlanGrid& grid);

    /// @return whether metal lies in most directions from a cell
    bool Holds(const Index3& cell) const;

  private:
    bool IsMetal(const Index3& cell) const;

    const PlanGrid& m_grid;
    std::optional<Box> m_metal; ///< Around all of it
};

} // namespace mrfdpf

#endif
