#ifndef MR_FDPF_VOLUME_VOLUME_SIZING_H
#define MR_FDPF_VOLUME_VOLUME_SIZING_H

#include "engine/sizing.h"
#include "volume/grid/volume-grid.h"

namespace mrfdpf
{

class VolumeSizing : public Sizing
{
  public:
    VolumeSizing(const Scene& scene, double frequency, const Settings& settings);

    /// Refuses a hopeless scene before its cells are allocated.
    VolumeGrid DrawGrid() const;

    GridSummary Summarize() const override;
    bool IsHopeless() const override;
    std::shared_ptr<const TreeShape> DrawShape() const override;

  private:
    CostEstimate EstimateRoughly() const override;
    std::string DescribeRefusal(const CostEstimate& cost) const override;

    VolumeLayout m_layout;
};

/// Draws no cell. @return a whole frequency scale, about the smallest, at which a tree fits the
/// memory limit
std::optional<double> FindScaleThatFits(const Scene& scene,
                                        double frequency,
                                        const Settings& settings);

} // namespace mrfdpf

#endif
