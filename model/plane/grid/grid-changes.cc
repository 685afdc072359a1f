#include "plane/grid/grid-changes.h"

#include "base/parallel.h"
#include "plane/grid/lattice-wave.h"

#include <map>

namespace mrfdpf
{
namespace
{

using Eigen::Index;

struct MediumSlopes
{
    Eigen::Vector2cd permittivity; ///< By the added loss, and by the factor's logarithm
    Eigen::Vector2cd permeability;
};

/// The steps are long enough to stand out from where a fit happens to stop.
MediumSlopes
DifferentiateFit(const DrawnWall& drawn)
{
    constexpr double LOSS_STEP = 1;
    constexpr double FACTOR_STEP = 0.25;
    const auto refit = [&](double lossDb, double logFactor) {
        WallToFit wall = drawn.real;
        wall.built.adjustment.addedLossDb += lossDb;
        wall.built.adjustment.permittivityFactor *= std::exp(logFactor);
        const CellMedium medium = AdaptEquivalentWall(wall, drawn.fit).medium;
        return Eigen::Vector2cd(medium.permittivity, medium.permeability[0]);
    };
    // A wall that absorbs nothing can lose no less.
    const BuiltWall& built = drawn.real.built;
    const double absorbedDb =
        Adjustment::FindAbsorptionDb(built.layers, drawn.real.frequency).value_or(0) +
        built.adjustment.addedLossDb;
    const double down = std::clamp(absorbedDb, 0.0, LOSS_STEP / 2);
    const Eigen::Vector2cd byLoss = (refit(LOSS_STEP - down, 0) - refit(-down, 0)) / LOSS_STEP;
    const Eigen::Vector2cd byFactor =
        (refit(0, FACTOR_STEP) - refit(0, -FACTOR_STEP)) / (2 * FACTOR_STEP);
    return {{byLoss[0], byFactor[0]}, {byLoss[1], byFactor[1]}};
}

/// @return the cells of each wall. One that several may have painted goes to the nearest
std::vector<std::vector<Index3>>
ListWallCells(const PlanGrid& grid)
{
    const GridLayout& layout = grid.GetLayout();
    const Lattice& lattice = grid.GetLattice();
    const WallIndex& walls = grid.GetWalls();
    std::vector<std::vector<Index3>> cells(walls.GetWalls().size());
    layout.GetInterior().ForEachCell([&](const Index3& cell) {
        if (grid.IsAir(cell))
        {
            return;
        }
        const Point centre = layout.GetCentre(cell);
        std::optional<size_t> owner;
        double shortest = INFINITY;
        for (const size_t wall :
             walls.FindNear(Rectangle{centre, centre}.Grown(2 * layout.cellSize)))
        {
            const double distance =
                (walls.GetWalls()[wall].line.FindNearest(centre) - centre).GetLength();
            if (grid.GetKind(wall) == lattice.kinds[lattice.box.IndexOf(cell)] &&
                distance < shortest)
            {
                owner = wall;
                shortest = distance;
            }
        }
        if (owner)
        {
            cells[*owner].push_back(cell);
        }
    });
    return cells;
}

GridChange
ChangeWall(const PlanGrid& grid, const std::vector<Index3>& cells, const MediumSlopes& slopes)
{
    const Lattice& lattice = grid.GetLattice();
    const double stiffness = LatticeWave(grid.GetLayout().GetWavenumber()).GetStiffness();
    std::map<std::array<Index, 2>, Complex> links;
    GridChange change;
    for (const Index3& cell : cells)
    {
        const auto own = static_cast<Index>(lattice.box.IndexOf(cell));
        change.terms.push_back({own, GridChange::NO_CELL});
        for (int face = 0; face < 4; ++face)
        {
            const auto other = static_cast<Index>(lattice.box.IndexOf(StepThrough(cell, face)));
            const Complex sum = grid.GetMedia()[lattice.kinds[own]].permeability[face / 2] +
                                grid.GetMedia()[lattice.kinds[other]].permeability[face / 2];
            links[{std::min(own, other), std::max(own, other)}] -= 2.0 / (sum * sum);
        }
    }
    change.weights = (-stiffness * slopes.permittivity)
                         .cast<std::complex<float>>()
                         .replicate(1, static_cast<Index>(cells.size() + links.size()));
    for (const auto& [term, weight] : links)
    {
        change.weights.col(static_cast<Index>(change.terms.size())) =
            (weight * slopes.permeability).cast<std::complex<float>>();
        change.terms.push_back(term);
    }
    return change;
}

GridChange
ChangeArea(const PlanGrid& grid, const Rectangle& area)
{
    // A product of two fields has under three waves in six cells, so each other cell tells its sum.
    constexpr int STRIDE = 2;
    const double stiffness = LatticeWave(grid.GetLayout().GetWavenumber()).GetStiffness();
    GridChange change;
    grid.FindCells(area).ForEachCell([&](const Index3& cell) {
        if (cell[0] % STRIDE == 0 && cell[1] % STRIDE == 0 && grid.IsAir(cell))
        {
            change.terms.push_back(
                {static_cast<Index>(grid.GetLattice().box.IndexOf(cell)), GridChange::NO_CELL});
        }
    });
    change.weights.setConstant(
        1,
        static_cast<Index>(change.terms.size()),
        std::complex<float>(-stiffness * STRIDE * STRIDE * grid.GetPermittivityPerLoss()));
    return change;
}

} // namespace

std::vector<GridChange>
ListGridChanges(const PlanGrid& grid, const Scene& scene, const SlopeColumns& columns)
{
    const std::vector<std::vector<Index3>> cells = ListWallCells(grid);
    std::vector<GridChange> changes(cells.size() + scene.lossAreas.size());
    ParallelFor(changes.size(), [&](size_t i) {
        if (i >= cells.size())
        {
            changes[i] = ChangeArea(grid, scene.lossAreas[i - cells.size()].bounds);
            changes[i].column = columns.firstArea + static_cast<Index>(i - cells.size());
        }
        else if (const std::optional<Index> column =
                     columns.findWall(scene.GetWalls()[grid.GetSource(i)]))
        {
            changes[i] = ChangeWall(grid, cells[i], DifferentiateFit(grid.GetDrawn(i)));
            changes[i].column = *column;
        }
    });
    changes.erase(std::remove_if(changes.begin(),
                                 changes.end(),
                                 [](const GridChange& change) { return change.terms.empty(); }),
                  changes.end());
    return changes;
}

} // namespace mrfdpf
