#include "volume/volume-shape.h"

#include "base/parallel.h"
#include "engine/mode-accuracy.h"
#include "store/cost-estimate.h"
#include "volume/grid/face-modes.h"

namespace mrfdpf
{
namespace
{

/// The metal that few modes serve badly.
struct Metal
{
    explicit Metal(const VolumeGrid& grid)
    {
        const Box& box = grid.GetLattice().box;
        double faces = 0;
        box.ForEachCell([&](const Index3& cell) {
            std::bitset<MAX_AXES> bare;
            for (int face = 0; face < 2 * MAX_AXES && grid.GetMatter(cell).isConductor; ++face)
            {
                const Index3 next = StepThrough(cell, face);
                if (box.Contains(next) && !grid.GetMatter(next).isConductor)
                {
                    bare.set(face / 2);
                    ++faces;
                }
            }
            hasCorners = hasCorners || bare.all();
        });
        const auto [x, y, z] = box.size;
        encloses = faces > 1.0 * x * y + 1.0 * y * z + 1.0 * z * x;
    }

    bool hasCorners{false}; ///< They raise the lattice's checkerboard wave, which few modes absorb
    bool encloses{false};   ///< Waves then cross each cut many times
};

} // namespace

std::shared_ptr<const TreeShape>
MakeVolumeShape(const VolumeGrid& grid, const Settings& settings)
{
    constexpr double SLIGHT_FLOPS = 2e11;
    constexpr double WORTH_MODES = 0.6; // Of the operations
    constexpr double WITHIN_METAL = 0.1;
    const VolumeLayout& layout = grid.GetLayout();
    const ModeAccuracy accuracy(layout.frequency, layout.scale, settings);
    auto whole = std::make_shared<const TreeShape>(grid.GetLattice());
    if (accuracy.threshold == 0 || whole->GetCost().flops < SLIGHT_FLOPS)
    {
        return whole;
    }
    const Metal metal(grid);
    const bool fits = EstimateCost(*whole, {}).GetNeededLimit() <= Settings().memoryLimit;
    if (fits && (metal.hasCorners || metal.encloses))
    {
        return whole;
    }
    PanelRule rule;
    RunNumerics(settings.threads, [&] {
        rule = FindFaceModes(grid,
                             accuracy.headroom * layout.frequency / layout.scale,
                             accuracy.threshold * (metal.encloses ? WITHIN_METAL : 1));
    });
    auto narrow = std::make_shared<const TreeShape>(grid.GetLattice(), rule);
    return fits && narrow->GetCost().flops > WORTH_MODES * whole->GetCost().flops ? whole : narrow;
}

} // namespace mrfdpf
