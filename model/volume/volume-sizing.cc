#include "volume/volume-sizing.h"

#include "base/parallel.h"
#include "base/rounding.h"
#include "volume/grid/tlm-node.h"

namespace mrfdpf
{

namespace
{

CostEstimate
EstimateCostRoughly(const VolumeLayout& layout, const Settings& settings)
{
    // Halves the volume level by level. Small blocks mostly repeat, and cost nothing.
    constexpr double SMALLEST_BLOCK = 32;
    constexpr double PEAK_OVER_STORED = 1.15;
    std::array<double, MAX_AXES> size = layout.CountCells();
    std::array<double, MAX_AXES> blocksAlong{1, 1, 1};
    TreeCost cost;
    while (size[0] * size[1] * size[2] > SMALLEST_BLOCK)
    {
        const double lines = TlmNode::LINES_PER_FACE * size[0] * size[1] * size[2];
        const auto longest = std::max_element(size.begin(), size.end()) - size.begin();
        const double cut = lines / size[longest];
        double ports = 0;
        for (const int axis : {0, 1, 2})
        {
            ports += 2 * (1 - 1 / blocksAlong[axis]) * lines / size[axis];
        }
        const double blocks = blocksAlong[0] * blocksAlong[1] * blocksAlong[2];
        cost.storedNumbers += blocks * CountJunctionNumbers(cut, ports);
        cost.flops += blocks * CountMergeFlops(cut, ports);
        size[longest] /= 2;
        blocksAlong[longest] *= 2;
    }
    const double bytes = cost.storedNumbers * GetBytesPerNumber(settings);
    return {bytes, PEAK_OVER_STORED * bytes, cost.flops};
}

} // namespace

std::optional<double>
FindScaleThatFits(const Scene& scene, double frequency, const Settings& settings)
{
    constexpr double LARGEST_SCALE = 1000;
    double scale = 1;
    while (scale <= LARGEST_SCALE)
    {
        const VolumeLayout layout(scene, frequency, scale, settings.pointsPerWavelength);
        const double excess =
            EstimateCostRoughly(layout, settings).GetNeededLimit() / settings.memoryLimit;
        if (excess <= 1)
        {
            return scale;
        }
        scale = std::max(scale + 1,
                         std::floor(scale * std::pow(excess, 0.25))); // Memory goes as cells^4
    }
    return std::nullopt;
}

VolumeSizing::VolumeSizing(const Scene& scene, double frequency, const Settings& settings)
    : Sizing(scene, settings),
      m_layout(scene, frequency, settings.frequencyScale, settings.pointsPerWavelength)
{
}

VolumeGrid
VolumeSizing::DrawGrid() const
{
    Admit(nullptr);
    std::optional<VolumeGrid> grid;
    RunNumerics(GetSettings().threads,
                [&] { grid.emplace(m_layout, GetScene().surroundings.airLoss); });
    return std::move(grid.value());
}

std::shared_ptr<const TreeShape>
VolumeSizing::DrawShape() const
{
    return std::make_shared<TreeShape>(DrawGrid().GetLattice());
}

GridSummary
VolumeSizing::Summarize() const
{
    const Cuboid& region = m_layout.region;
    const std::array<double, MAX_AXES> cells = m_layout.CountCells();
    return {m_layout.scale,
            m_layout.cellSize,
            region,
            region.low.GetDistance(region.high),
            {cells.begin(), cells.end()}};
}

CostEstimate
VolumeSizing::EstimateRoughly() const
{
    return EstimateCostRoughly(m_layout, GetSettings());
}

bool
VolumeSizing::IsHopeless() const
{
    constexpr double MOST_SAVED_BY_SHARING = 2;
    return EstimateRoughly().GetNeededLimit() > MOST_SAVED_BY_SHARING * GetSettings().memoryLimit;
}

std::string
VolumeSizing::DescribeRefusal(const CostEstimate& cost) const
{
    const Position size = m_layout.region.GetSize();
    const std::array<double, MAX_AXES> cells = m_layout.CountCells();
    const std::optional<double> scale =
        FindScaleThatFits(GetScene(), m_layout.frequency, GetSettings());
    return Concat(GetSettings().scene,
                  ": in 3D the scene spans ",
                  Round(size.x, 100),
                  " x ",
                  Round(size.y, 100),
                  " x ",
                  Round(size.z, 100),
                  " m, which is ",
                  cells[0],
                  " x ",
                  cells[1],
                  " x ",
                  cells[2],
                  " cells at frequency scale ",
                  m_layout.scale,
                  ", and ",
                  cost.DescribeNeed(GetSettings()),
                  ". Set ",
                  DescribeOption("Engine"),
                  " to 2d, narrow the bounds, or raise ",
                  DescribeOption("MemoryLimit"),
                  " or ",
                  DescribeOption("FrequencyScale"),
                  scale && *scale > m_layout.scale
                      ? Concat(": scale ",
                               *scale,
                               " fits, with waves ",
                               Round(SPEED_OF_LIGHT * *scale / m_layout.frequency, 100),
                               " m long")
                      : "");
}

} // namespace mrfdpf
