#include "plane/plan-engine.h"

#include "plane/block-link.h"
#include "plane/block-map.h"
#include "plane/mean-slopes.h"

namespace mrfdpf
{
namespace
{

std::vector<Point>
InPlan(const std::vector<Position>& positions)
{
    std::vector<Point> points;
    points.reserve(positions.size());
    for (const Position& position : positions)
    {
        points.push_back(position.InPlan());
    }
    return points;
}

} // namespace

PlanEngine::PlanEngine(const Scene& scene, double frequency, const Settings& settings)
    : m_solver(scene, frequency, settings),
      m_mean(m_solver),
      m_points(m_solver),
      m_walkable(scene.GetBounds().value_or(scene.GetWallBounds()))
{
}

Engine::Outline
PlanEngine::GetOutline() const
{
    // A sweep is bound by memory, not by arithmetic; this is its measured worth.
    constexpr double SWEEP_FLOPS_PER_CELL = 12000;
    const GridLayout& layout = m_solver.GetLayout();
    const CostEstimate& cost = m_solver.GetCost();
    return {layout.scale,
            2 * PI * layout.cellSize / layout.GetWavenumber(),
            m_mean.GetRadius(),
            m_solver.GetSizing().Summarize().span,
            cost.treeBytes,
            cost.flops,
            SWEEP_FLOPS_PER_CELL * layout.CountCells(),
            !m_solver.GetShape().HasFunnels()};
}

double
PlanEngine::GetMeanExcess(const End& a, const End& b)
{
    return m_mean.GetExcess(a, b);
}

std::vector<double>
PlanEngine::MapMeanExcess(const Position& from, const std::vector<Position>& to)
{
    return m_mean.MapExcess(from.InPlan(), InPlan(to));
}

Eigen::MatrixXf
PlanEngine::FindSlopes(const LinkEnds& links, const SlopeColumns& columns)
{
    return FindMeanSlopes(m_solver, links, columns);
}

std::vector<BlockField>
PlanEngine::MapBlocks(const Position& from, const std::vector<Position>& to)
{
    return BlockMap(m_solver).Map(from.InPlan(), InPlan(to));
}

std::shared_ptr<Neighbourhoods>
PlanEngine::JoinNeighbourhoods(const Position& a, const Position& b, double reach, double tolerance)
{
    return std::make_shared<BlockLink>(m_solver,
                                       m_points,
                                       a.InPlan(),
                                       b.InPlan(),
                                       reach,
                                       tolerance);
}

std::shared_ptr<BandResponse>
PlanEngine::Solve(const End& a, const End& b, BandSolver& solver)
{
    return solver.Solve(std::make_shared<PlanLink>(m_solver, m_points, a, b));
}

std::vector<Position>
PlanEngine::FindPlacesAround(const Position& position, size_t count)
{
    const double radius = m_mean.GetRadius();
    const WallIndex& walls = m_solver.GetGrid().GetWalls();
    const Point centre = walls.FindNearestAir(position.InPlan());
    const std::vector<size_t> near = walls.FindNear(Rectangle{centre, centre}.Grown(radius));
    std::vector<Position> places{position};
    for (size_t i = 1; i < count; ++i)
    {
        const Point place = centre + FindOnSunflower(i, count) * (0.8 * radius);
        if (!walls.IsBlocked({centre, place}, near) && walls.MoveToAir(place).size() == 1)
        {
            places.push_back({place.x, place.y, position.z});
        }
    }
    return places;
}

bool
PlanEngine::StoreTree(double offset)
{
    return m_solver.GetTrees().Store(offset);
}

void
PlanEngine::PrepareForWalks()
{
    m_mean.SolveAllTiles(m_walkable, m_solver.GetSettings().showProgress);
}

bool
PlanEngine::StoreLinks(double offset)
{
    return m_points.StoreLinks(offset);
}

void
PlanEngine::HoldTrees(const std::vector<double>& offsets)
{
    m_solver.GetTrees().Hold(offsets);
}

void
PlanEngine::Expect(const std::vector<End>& ends)
{
    std::vector<SharedAntenna> antennas;
    for (const End& end : ends)
    {
        if (m_solver.GetLayout().region.Contains(end.position.InPlan()))
        {
            for (const auto& share : m_solver.GetGrid().GetWalls().MoveToAir(end.position.InPlan()))
            {
                antennas.push_back(m_points.Place(share.point, end.antenna.get()));
            }
        }
    }
    m_solver.SetNodeCount(ends.size());
    m_points.Expect(std::move(antennas));
}

} // namespace mrfdpf
