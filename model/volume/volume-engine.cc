#include "volume/volume-engine.h"

#include "volume/volume-blocks.h"
#include "volume/volume-link.h"

namespace mrfdpf
{

VolumeEngine::VolumeEngine(const Scene& scene, double frequency, const Settings& settings)
    : m_solver(scene, frequency, settings),
      m_fields(m_solver),
      m_mean(m_solver, m_fields)
{
}

Engine::Outline
VolumeEngine::GetOutline() const
{
    // A sweep is bound by reading the tree twice; its worth here is an estimate.
    constexpr double SWEEP_FLOPS_PER_BYTE = 30;
    const VolumeLayout& layout = m_solver.GetLayout();
    const CostEstimate& cost = m_solver.GetCost();
    return {layout.scale,
            layout.GetWavelength(),
            layout.GetWavelength(),
            m_solver.GetSizing().Summarize().span,
            cost.treeBytes,
            cost.flops,
            SWEEP_FLOPS_PER_BYTE * cost.treeBytes,
            cost.peakBytes <= MemoryBudget{m_solver.GetSettings().memoryLimit}.ForOneTree()};
}

double
VolumeEngine::GetMeanExcess(const End& a, const End& b)
{
    return m_mean.GetExcess(a, b);
}

std::vector<double>
VolumeEngine::MapMeanExcess(const Position& from, const std::vector<Position>& to)
{
    return m_mean.Map(from, to);
}

std::shared_ptr<BandResponse>
VolumeEngine::Solve(const End& a, const End& b, BandSolver& solver)
{
    return solver.Solve(std::make_shared<VolumeLink>(m_solver, m_fields, a, b));
}

std::vector<Position>
VolumeEngine::FindPlacesAround(const Position& position, size_t count)
{
    const VolumeGrid& grid = m_solver.GetGrid();
    std::vector<Position> places{position};
    if (!grid.GetLayout().region.Contains(position))
    {
        return places;
    }
    const Position centre = grid.FindNearestAir(position);
    const double radius = 0.8 * grid.GetLayout().GetWavelength();
    for (size_t i = 1; i < count; ++i)
    {
        const Point aside = FindOnSunflower(i, count);
        const double rise =
            (2 * std::fmod(std::sqrt(2.0) * i, 1) - 1) * std::sqrt(1 - aside.Dot(aside));
        const Position place = centre + Position{aside.x, aside.y, rise} * radius;
        if (grid.IsInSight(centre, place))
        {
            places.push_back(place);
        }
    }
    return places;
}

std::vector<BlockField>
VolumeEngine::MapBlocks(const Position& from, const std::vector<Position>& to)
{
    return MapVolumeBlocks(m_solver, from, to);
}

bool
VolumeEngine::StoreLinks(double offset)
{
    return m_fields.Store(offset);
}

bool
VolumeEngine::StoreTree(double offset)
{
    return m_solver.GetTrees().Store(offset);
}

void
VolumeEngine::Expect(const std::vector<End>& ends)
{
    const VolumeGrid& grid = m_solver.GetGrid();
    std::vector<PlacedSources> antennas;
    for (const End& end : ends)
    {
        if (grid.GetLayout().region.Contains(end.position))
        {
            antennas.push_back(VolumeLink::Place(grid, end));
        }
    }
    m_fields.Expect(std::move(antennas));
}

} // namespace mrfdpf
