#include "volume/volume-sizing.h"

#include "base/parallel.h"
#include "base/rounding.h"
#include "engine/mode-accuracy.h"
#include "volume/volume-shape.h"

#include <map>

namespace mrfdpf
{

namespace
{

CostEstimate
EstimateAllPorts(const VolumeLayout& layout, const Settings& settings)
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

CostEstimate
EstimateCostRoughly(const VolumeLayout& layout, const Settings& settings)
{
    const CostEstimate all = EstimateAllPorts(layout, settings);
    if (ModeAccuracy::KeepsAllPorts(settings))
    {
        return all;
    }
    // Fitted to rooms. Walls and border keep about so many cells of each axis whole.
    constexpr double WHOLE = 20;
    constexpr double MODES_PER_CELL_AT_SIX_POINTS = 0.45;
    double kept = 1; // Of a face's ports
    for (const double cells : layout.CountCells())
    {
        const double modes = WHOLE + (cells - WHOLE) * MODES_PER_CELL_AT_SIX_POINTS * 6 /
                                         settings.pointsPerWavelength;
        kept *= std::pow(std::min(1.0, modes / cells), 2.0 / 3);
    }
    return {kept * kept * all.treeBytes,
            kept * kept * all.peakBytes,
            std::pow(kept, 3) * all.flops,
            true};
}

/// Empty space takes up to about this factor less than the rough estimate, and furniture more.
constexpr double ROUGHNESS = 2;

/// @param fits takes a layout whose rough estimate is not far over the memory limit
/// @return the smallest whole scale, up to a largest, at which that holds
std::optional<double>
SearchScales(const Scene& scene,
             double frequency,
             const Settings& settings,
             double largest,
             const std::function<bool(const VolumeLayout&)>& fits)
{
    for (double scale = 1; scale <= largest;)
    {
        const VolumeLayout layout(scene, frequency, scale, settings.pointsPerWavelength);
        const double excess = EstimateCostRoughly(layout, settings).GetNeededLimit() /
                              settings.memoryLimit / ROUGHNESS;
        if (excess <= 1 && fits(layout))
        {
            return scale;
        }
        scale = std::max(scale + 1,
                         std::floor(scale * std::pow(excess, 0.25))); // Memory goes as cells^4
    }
    return std::nullopt;
}

/// The scale follows from no method, tolerance, limit or door, so that none of them moves an answer
/// far.
double
ChooseScale(Scene scene, double frequency, const Settings& settings)
{
    constexpr double LONGEST_WAVES = 1; // Metres. Longer ones pass a door as no radio's do
    if (settings.frequencyScale > 0)
    {
        return settings.frequencyScale;
    }
    Settings usual;
    usual.frequency = frequency;
    usual.pointsPerWavelength = settings.pointsPerWavelength;
    usual.threads = settings.threads;
    scene.SetDoorStates(DoorStates(scene.GetDoors().size(), false));
    static std::map<std::string, double> known;
    double& scale = known[Concat(std::hexfloat,
                                 frequency,
                                 ' ',
                                 usual.pointsPerWavelength,
                                 '\n',
                                 scene.GetFingerprint())];
    if (scale == 0)
    {
        const double largest = LONGEST_WAVES * frequency / SPEED_OF_LIGHT;
        const auto fits = [&](const VolumeLayout& layout) {
            return ROUGHNESS * EstimateAllPorts(layout, usual).GetNeededLimit() <=
                       usual.memoryLimit ||
                   EstimateCost(*MakeVolumeShape({layout, 0, SolidUse::SIZING}, usual), usual)
                           .GetNeededLimit() <= usual.memoryLimit;
        };
        scale = largest < 2 ? 1 : SearchScales(scene, frequency, usual, largest, fits).value_or(1);
    }
    return scale;
}

} // namespace

std::optional<double>
FindScaleThatFits(const Scene& scene, double frequency, const Settings& settings)
{
    constexpr double LARGEST_SCALE = 1000;
    return SearchScales(scene, frequency, settings, LARGEST_SCALE, [&](const VolumeLayout& layout) {
        return std::min(EstimateAllPorts(layout, settings).GetNeededLimit(),
                        ROUGHNESS * EstimateCostRoughly(layout, settings).GetNeededLimit()) <=
               settings.memoryLimit;
    });
}

VolumeSizing::VolumeSizing(const Scene& scene, double frequency, const Settings& settings)
    : Sizing(scene, settings),
      m_layout(scene,
               frequency,
               ChooseScale(scene, frequency, settings),
               settings.pointsPerWavelength)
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
    return MakeVolumeShape(DrawGrid(), GetSettings());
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
    return EstimateRoughly().GetNeededLimit() > ROUGHNESS * GetSettings().memoryLimit;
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
