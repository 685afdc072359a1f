#include "plane/grid/grid-layout.h"

namespace mrfdpf
{
namespace
{

constexpr double DEFAULT_MARGIN = 1;
constexpr double BORDER_WAVELENGTHS = 2.5;
constexpr int THINNEST_BORDER = 16;
constexpr int CELLS_FOR_STENCILS = 4;

} // namespace

GridLayout::GridLayout(const Scene& scene,
                       double trueFrequency,
                       double wantedScale,
                       double pointsPerWavelength)
    : frequency(trueFrequency),
      border(std::max(THINNEST_BORDER, static_cast<int>(BORDER_WAVELENGTHS * pointsPerWavelength)))
{
    double thickest = 0;
    for (const Wall& wall : scene.GetWalls())
    {
        thickest = std::max(thickest, wall.thickness);
    }
    const auto layOut = [&](double candidate) {
        scale = candidate;
        cellSize = SPEED_OF_LIGHT * scale / (frequency * pointsPerWavelength);
        // Walls on the bounds get air behind them, so that a node outside is outside them.
        const double clearance = thickest / 2 + 2 * cellSize;
        region = scene.GetBounds()
                     ? scene.GetBounds()->Grown(clearance)
                     : scene.GetWallBounds().Grown(std::max(DEFAULT_MARGIN, clearance));
        const int rim = border + CELLS_FOR_STENCILS;
        origin = region.Grown(rim * cellSize).low;
        columns = std::ceil(region.GetSize().x / cellSize) + 2 * rim + 1;
        rows = std::ceil(region.GetSize().y / cellSize) + 2 * rim + 1;
    };
    layOut(wantedScale > 0 ? wantedScale : 1);
    // A plan that needs more than this is in the wrong unit; the memory check then refuses it.
    constexpr double MAX_AUTOMATIC_SCALE = 64;
    while (wantedScale == 0 && CountCells() > CELL_BUDGET && scale < MAX_AUTOMATIC_SCALE)
    {
        layOut(scale + 1);
    }
}

Box
GridLayout::GetInterior() const
{
    const Box whole = GetBox();
    return {{border, border, 0}, {whole.size[0] - 2 * border, whole.size[1] - 2 * border, 1}};
}

Index3
GridLayout::FindCell(const Point& point) const
{
    const Point at = ToCells(point);
    return {static_cast<int>(std::floor(at.x + 0.5)), static_cast<int>(std::floor(at.y + 0.5)), 0};
}

} // namespace mrfdpf
