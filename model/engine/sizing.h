#ifndef MR_FDPF_ENGINE_SIZING_H
#define MR_FDPF_ENGINE_SIZING_H

#include "scene/scene.h"
#include "store/cost-estimate.h"

namespace mrfdpf
{

/// Where an engine puts its cells.
struct GridSummary
{
    double scale{1};
    double cellSize{0};
    Cuboid region;             ///< Endless in z for the 2D engine
    double span{0};            ///< The longest straight path in it, in metres
    std::vector<double> cells; ///< Along each axis of the engine
};

/// What an engine's tree will take, and whether it fits. Making one allocates no cell.
class Sizing
{
  public:
    struct Verdict
    {
        CostEstimate cost;
        std::string refusal; ///< Why it does not fit the memory limit, or nothing
    };

    Sizing(Scene scene, Settings settings);
    virtual ~Sizing() = default;

    virtual GridSummary Summarize() const = 0;

    /// @return whether the number of cells alone shows that no tree can fit
    virtual bool IsHopeless() const = 0;

    /// Draws the cells, which must not be hopeless.
    virtual std::shared_ptr<const TreeShape> DrawShape() const = 0;

    /// @param shape null before the cells are drawn, which refuses only the hopeless
    Verdict Judge(const TreeShape* shape) const;

    /// Throws the verdict's refusal, if it has one.
    void Admit(const TreeShape* shape) const;

    /// Says that the grid has a scale that the settings left open, if it has.
    void AnnounceScale(double frequency) const;

    const Scene& GetScene() const
    {
        return m_scene;
    }

  protected:
    const Settings& GetSettings() const
    {
        return m_settings;
    }

  private:
    /// From the number of cells, for scenes too large even to draw.
    virtual CostEstimate EstimateRoughly() const = 0;

    /// @return why the scene is refused, with the estimate and the settings to change
    virtual std::string DescribeRefusal(const CostEstimate& cost) const = 0;

    Scene m_scene;
    Settings m_settings;
};

} // namespace mrfdpf

#endif
