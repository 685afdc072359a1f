#include "plane/fields/plan-sizing.h"

#include "base/parallel.h"
#include "plane/grid/mode-choice.h"

namespace mrfdpf
{

PlanSizing::PlanSizing(const Scene& scene, double frequency, const Settings& settings)
    : Sizing(scene, settings),
      m_layout(scene, frequency, settings.frequencyScale, settings.pointsPerWavelength)
{
}

PlanGrid
PlanSizing::DrawGrid(GridUse use, const PlanGrid* like) const
{
    Admit(nullptr);
    std::optional<PlanGrid> grid;
    RunNumerics(GetSettings().threads, [&] { grid.emplace(GetScene(), m_layout, use, like); });
    return std::move(grid.value());
}

std::shared_ptr<const TreeShape>
PlanSizing::MakeShape(const PlanGrid& grid) const
{
    return ModeChoice(GetScene(), m_layout.frequency, GetSettings())
        .MakeShape(grid, GetSettings().threads);
}

std::shared_ptr<const TreeShape>
PlanSizing::DrawShape() const
{
    return MakeShape(DrawGrid(GridUse::SIZING));
}

GridSummary
PlanSizing::Summarize() const
{
    return {m_layout.scale,
            m_layout.cellSize,
            Cuboid::Extrude(m_layout.region, {}),
            m_layout.region.GetSize().GetLength(),
            {m_layout.columns, m_layout.rows}};
}

CostEstimate
PlanSizing::EstimateRoughly() const
{
    // Fitted to offices, where equal blocks save about half.
    const double cells = m_layout.CountCells();
    const double kept = ModeChoice::KeepsAllPorts(GetSettings()) ? 1 : 0.52; // Of the ports
    const double bytes =
        1.8 * kept * kept * cells * std::log2(cells) * GetBytesPerNumber(GetSettings());
    return {bytes,
            1.1 * bytes,
            180 * std::pow(kept, 3) * cells * std::min(m_layout.columns, m_layout.rows)};
}

bool
PlanSizing::IsHopeless() const
{
    constexpr double FEWEST_BYTES_PER_CELL = 80;
    constexpr double MOST_CELLS = 2e9;
    return m_layout.CountCells() >
           std::min(GetSettings().memoryLimit / FEWEST_BYTES_PER_CELL, MOST_CELLS);
}

std::string
PlanSizing::DescribeRefusal(const CostEstimate& cost) const
{
    return Concat(GetSettings().scene,
                  ": the scene spans ",
                  m_layout.region.GetSize().x,
                  " x ",
                  m_layout.region.GetSize().y,
                  " m, which is ",
                  m_layout.columns,
                  " x ",
                  m_layout.rows,
                  " cells at frequency scale ",
                  m_layout.scale,
                  ", and ",
                  cost.DescribeNeed(GetSettings()),
                  "; raise ",
                  DescribeOption("FrequencyScale"),
                  " or ",
                  DescribeOption("MemoryLimit"),
                  ", and check that lengths are in metres");
}

} // namespace mrfdpf
